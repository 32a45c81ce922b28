pcfc_add_present(support pcf rec lrec semantics translate optimize machine codegen calculi driver)
