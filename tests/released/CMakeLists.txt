# Compiled as a user's program is: with the public headers alone.
add_executable(anisopol_released_caller main.cpp forward_calls.cpp inverse_calls.cpp io_calls.cpp)
target_link_libraries(anisopol_released_caller PRIVATE anisopol::io)
target_compile_options(anisopol_released_caller PRIVATE -O0)
set_target_properties(anisopol_released_caller PROPERTIES UNITY_BUILD ${ANISOPOL_UNITY})
add_test(NAME "a program written against the first release still compiles and gives its numbers"
         COMMAND anisopol_released_caller ${CMAKE_CURRENT_SOURCE_DIR})
