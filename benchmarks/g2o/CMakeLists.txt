cmake_minimum_required(VERSION 3.16)
project(g2o_slam CXX)
find_package(g2o REQUIRED)
add_executable(g2o_slam g2o_slam.cc)
target_compile_features(g2o_slam PRIVATE cxx_std_17)
target_link_libraries(g2o_slam g2o::core g2o::types_slam2d g2o::types_slam3d g2o::solver_eigen)

# g2o may have been built without these. Its config.h tells the driver.
foreach(solver g2o::solver_cholmod g2o::solver_csparse g2o::solver_slam2d_linear)
  if(TARGET ${solver})
    target_link_libraries(g2o_slam ${solver})
  endif()
endforeach()
