#include "support/common.hpp"

namespace anisopol::test {

TEST_CASE("bash completes every command, and every flag that its help lists") {
    const Scratch scratch;
    scratch.write("offer", R"script(source <(anisopol completion bash)
        COMP_WORDS=(anisopol "$@") COMP_CWORD=$#
        _anisopol
        echo "${COMPREPLY[@]}")script");
    CHECK(scratch.run("bash offer ne").out == "network\n");
    CHECK(scratch.run("bash offer network --mod").out == "--model --model-columns --models\n");
    const std::string commands = "anisopol --help | awk '/^  [a-z]/ { print $1 }'";
    CHECK(scratch.run("bash offer ''").out ==
          scratch.run("echo $(" + commands + ") --help --version").out);
    CHECK(scratch.run("for c in $(" + commands + "); do bash offer $c --; done").out ==
          scratch
              .run("for c in $(" + commands +
                   "); do echo $(anisopol $c --help | awk '/^  --/ { print $1 }'); done")
              .out);
}

TEST_CASE("the zsh completion describes each flag, with its quotes and colons escaped") {
    const Scratch scratch;
    CHECK_THAT(
        scratch.run("anisopol completion zsh").out,
        StartsWith("#compdef anisopol\n") &&
            Contains("'--models[reference models, each named for its station]:DIR:_files -/'") &&
            Contains(R"(Huber'\''s loss)") && Contains(R"((default\: all cores))"));
    CHECK(scratch.run("anisopol completion fish").status == 2);
}

}  // namespace anisopol::test
