pcfc_add_present(unit cli filecheck)
