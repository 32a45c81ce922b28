# shellcheck shell=bash
# Bash completion for pcfc.

# The values of the option $1, of which $2 has been typed. Fails if any file will do.
_pcfc_values() {
  case $1 in
  --emit)
    echo lrec lrec-pure lrec-opt lmu closed dot plain machine llvm asm obj \
      resource debruijn surface combinators source html
    ;;
  --backend) echo direct stack ;;
  --dialect)
    echo fd4 miniml dowek-levy ocaml haskell scheme
    compgen -f -X '!*.toml' -- "$2" || true
    ;;
  --engine) echo source machine natural reduce ;;
  --strategy) echo name value need strict ;;
  --language) echo pcf lrec rec lily bang lam lrec-json ;;
  --color) echo auto always never ;;
  --format) echo text latex json ;;
  --rules) echo paper textbook ;;
  explain) echo steps value types calls cost ;;
  --error-format) echo human json ;;
  --disable-pass) "${COMP_WORDS[0]}" --list-passes 2>/dev/null ;;
  --print-after)
    echo all translate read-back linearize closures evaluated counts lrec-pure stack
    "${COMP_WORDS[0]}" --list-passes 2>/dev/null
    ;;
  --args | --fuel | --max-bits | --max-number | --runs | -e) ;;
  *) return 1 ;;
  esac
}

_pcfc() {
  local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} choices
  # Bash splits --emit=lrec into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $option == = ]]; then
    option=${COMP_WORDS[COMP_CWORD - 2]}
  fi

  COMPREPLY=()
  if choices=$(_pcfc_values "$option" "$word"); then
    :
  elif [[ $word == -* ]]; then
    choices="-O0 -O1 -O2 -O3 -e -g -o -v $("${COMP_WORDS[0]}" --help | grep -oE -- '--[a-z][a-z-]+')"
  else
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -f -- "$word")
    choices=
    ((COMP_CWORD > 1)) || choices="run check eval explain compare repl lsp"
  fi
  mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$choices" -- "$word" | sort -u)
}

complete -F _pcfc pcfc
