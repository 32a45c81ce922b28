pcfc_add_present(unit cases cli filecheck tools)
