# Completion of readback for Bash. It learns commands, options and their values from --help.

_readback() {
  local program=${COMP_WORDS[0]/#\~/$HOME} current=${COMP_WORDS[COMP_CWORD]}
  local previous=${COMP_WORDS[COMP_CWORD - 1]} help words='' value=''
  # Bash makes three words of --option=value.
  if [[ $current == = ]]; then
    current=''
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  COMPREPLY=()

  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help 2>/dev/null | sed -nE 's/^  ([a-z]+)  .*/\1/p')"
  else
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null) || return 0
    if [[ $previous =~ ^-[-[:alnum:]]+$ ]]; then
      value=$(sed -nE "s/^  (-[^ ]+,)?$previous(,[^ ]+)? ([^ ]+).*/\3/p" <<<"$help")
    fi
    if [[ $value == *'|'* ]]; then
      words=${value//|/ }
    elif [[ $value == DIR ]]; then
      compopt -o filenames 2>/dev/null
      mapfile -t COMPREPLY < <(compgen -d -- "$current")
      return 0
    elif [[ $value =~ ^[A-Z]+$ ]]; then
      words=$(sed -nE "/^$value is one of:/,/^$/s/^  ([^ ]+) .*/\1/p" <<<"$help")
    elif [[ $current == -* ]]; then
      words=$(sed -nE 's/^  (-[^ ]+).*/\1/p' <<<"$help" | tr , ' ')
    fi
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

# Where nothing else fits, the names of files do.
complete -o default -F _readback readback
