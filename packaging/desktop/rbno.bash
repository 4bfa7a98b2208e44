# Completion of rbno and rbno-studio for Bash.

_rbno_words() {
  mapfile -t COMPREPLY < <(compgen -W "$1" -- "$current")
}

# Folders, and the files that match a pattern.
_rbno_files() {
  compopt -o filenames 2>/dev/null
  mapfile -t COMPREPLY < <(compgen -o plusdirs -f -X "!$1" -- "$current")
}

_rbno() {
  local current=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]}
  local options='--help --json --set --threads --device --dir'
  local inputs='--parameter --coefficient --values --sample --input --probe --vtu --no-quantity-errors'
  COMPREPLY=()
  case $command in
    solve) options+=" $inputs" ;;
    predict) options+=" $inputs --tolerance" ;;
    run) options+=' --until --alone' ;;
    study) options+=' --csv' ;;
    uq) options+=' --samples --solves --seed --vtu' ;;
  esac
  if [[ $1 == *rbno-studio ]]; then
    options='--help --version --dir --set --export'
  elif ((COMP_CWORD == 1)); then
    _rbno_words 'check solve run predict uq export study --help --version'
    return
  fi

  case ${COMP_WORDS[COMP_CWORD - 1]} in
    study) _rbno_words 'convergence basis samples ratio compare reconstruction weights' ;;
    --device) _rbno_words 'auto cpu cuda' ;;
    --until) _rbno_words 'offline pod train evaluate' ;;
    --dir | --export) _rbno_files '' ;;
    --input) _rbno_files '*' ;;
    --vtu) _rbno_files '*.vtu' ;;
    --csv) _rbno_files '*.csv' ;;
    --set | --threads | --parameter | --coefficient | --values | --sample* | --solves | --seed) ;;
    --probe | --tolerance) ;;
    *) if [[ $current == -* ]]; then _rbno_words "$options"; else _rbno_files '*.json'; fi ;;
  esac
}

complete -F _rbno rbno rbno-studio
