pcfc_library(dialect
  SOURCES courses.cpp dialect.cpp haskell.cpp monomorphic.cpp ocaml.cpp write_items.cpp write_terms.cpp
  USES pcf)
