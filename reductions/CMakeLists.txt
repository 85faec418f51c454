fairset_layer(fairset_reductions)
target_link_libraries(fairset_reductions PUBLIC fairset_formats PRIVATE Boost::headers ${CMAKE_DL_LIBS})
