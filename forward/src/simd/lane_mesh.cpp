#include "simd/lane_mesh.hpp"

namespace anisopol::detail {
namespace {

LaneElement to_lane_element(const DepthProfile& profile, const Element& element) {
    const Layer& layer = profile.model().layers[element.layer];
    const auto nodes = static_cast<int>(layer.nodes.size());
    const double top = profile.layer_top(element.layer);
    const double per_km = nodes > 1 ? 1 / layer.thickness : 0;
    return {.degree = element.degree,
            .first_node = profile.first_node(element.layer),
            .nodes = nodes,
            .has_fabric = profile.has_fabric(element.layer),
            .top = element.top,
            .size = element.base - element.top,
            .from = (element.top - top) * per_km,
            .to = (element.base - top) * per_km,
            .rule = nodes == 1 && profile.is_flat() ? nullptr : &lobatto_rule(element.degree)};
}

}  // namespace

bool LaneMesh::holds(std::span<const WaveFrameModel> media, double slow, double fast) const {
    return slow > 0 && slow >= range_.slow && fast <= range_.fast &&
           media.back().omega() >= lowest_omega_ && media.front().omega() <= highest_omega_;
}

void LaneMesh::lay(std::span<const WaveFrameModel> media, MeshRange range,
                   const PartialWaves& waves, bool is_near_limit) {
    range.span = media.front().omega() / media.back().omega();
    const Mesh mesh = make_mesh(media.back(), range, waves);
    range_ = range;
    lowest_omega_ = media.back().omega();
    highest_omega_ = media.front().omega();
    is_near_limit_ = is_near_limit;
    elements_.clear();
    elements_.reserve(mesh.elements.size());
    for (const Element& element : mesh.elements) {
        elements_.push_back(to_lane_element(media.back().profile(), element));
    }
}

void LaneMesh::forget_limits() {
    if (is_near_limit_) {
        range_ = {};
    }
}

}  // namespace anisopol::detail
