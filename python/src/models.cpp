#include "anisopol/io/layers.hpp"
#include "anisopol/io/media.hpp"
#include "anisopol/io/parse.hpp"
#include "anisopol/io/tables.hpp"
#include "bindings.hpp"
#include "waiting.hpp"

namespace anisopol::python {
namespace {

Model model_of_columns(const std::map<std::string, Numbers>& arrays, const std::string& earth,
                       double reference_period) {
    LayerColumns columns;
    for (const auto& [name, array] : arrays) {
        columns[name].assign(array.data(), array.data() + array.size());
    }
    Model model = layered_model(columns);
    model.earth = parse_earth(earth);
    model.reference_period = reference_period;
    validate(model);
    return model;
}

/// The model, its notes and its warnings.
py::tuple model_of_file(const std::string& path, const std::string& columns) {
    using Reading = std::pair<Model, std::array<std::vector<std::string>, 2>>;
    const auto reading = std::make_shared<Reading>();
    run_interruptibly({[reading, path, columns] {
        auto& said = reading->second;
        reading->first = read_model(
            path, {.columns = parse_names(columns),
                   .on_note = [&](const std::string& text) { said[0].push_back(text); },
                   .on_warning = [&](const std::string& text) { said[1].push_back(text); }});
    }});
    auto& [model, said] = *reading;
    std::array<py::list, 2> texts;
    for (std::size_t i = 0; i < said.size(); ++i) {
        for (const std::string& text : said.at(i)) {
            texts.at(i).append(to_text(text));
        }
    }
    return py::make_tuple(std::move(model), texts[0], texts[1]);
}

/// The density and the 6 × 6 constants in the middle of each layer.
py::tuple materials_of(const Model& model) {
    const py::ssize_t layers = std::ssize(model.layers);
    Numbers density(layers);
    Numbers stiffness(std::vector<py::ssize_t>{layers, 6, 6});
    for (py::ssize_t i = 0; i < layers; ++i) {
        const Material material = material_in(model.layers[i], 0.5);
        density.mutable_at(i) = material.density;
        std::copy_n(material.stiffness.data(), 36, stiffness.mutable_data(i));
    }
    return py::make_tuple(density, stiffness);
}

}  // namespace

void bind_models(py::module_& module) {
    py::class_<Model>(module, "Model", py::module_local())
        .def(py::init(&model_of_columns))
        .def("tops", &layer_tops)
        .def("materials", &materials_of)
        .def("table", [](const Model& model) { return py::bytes(format_model(model)); })
        .def("is_spherical", [](const Model& model) { return model.earth == Earth::spherical; })
        .def("water_depth",
             [](const Model& model) { return model.ocean.value_or(Ocean{}).thickness; });
    module.def("read_model", &model_of_file);
    module.def("is_built_in_model",
               [](const std::string& path) { return is_built_in_model(path); });
}

}  // namespace anisopol::python
