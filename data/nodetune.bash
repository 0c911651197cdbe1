# Completion for nodetune and nodetune-cli.
# shellcheck shell=bash

_nodetune_commands='interfaces scan read write nmt monitor decode inspect check set preview dump
  diff apply store restore lss sim'

_nodetune_options() {
  local bus='--bus --timeout --json'
  case $1 in
  window) echo --bus --listen-only --demo --version ;;
  interfaces | check) echo --json ;;
  scan | nmt | store) echo "$bus" ;;
  read) echo "$bus" --units --eds --type --block --output ;;
  write) echo "$bus" --units --eds --type --block --yes ;;
  monitor) echo "$bus" --units --start --sync --listen-only --duration --record --eds --format ;;
  decode) echo --json --units --eds --format --channel --output ;;
  inspect) echo --json --units --node ;;
  set) echo --json --units --node --output ;;
  preview) echo --json --units --input --since --after --log --node --eds --channel ;;
  dump) echo "$bus" --eds --output ;;
  diff) echo "$bus" --units ;;
  apply) echo "$bus" --units --dry-run --store --force --yes ;;
  restore) echo "$bus" --yes ;;
  lss) echo "$bus" --bitrate --global --yes --eds ;;
  sim) echo --bus --listen ;;
  esac
  echo --help
}

_nodetune_offer() {
  mapfile -t COMPREPLY < <(compgen -W "$*" -- "$word")
}

# Readline then offers files, and quotes them.
_nodetune_offer_files() {
  compopt -o default 2>/dev/null
}

# The interfaces whose hardware type is ARPHRD_CAN.
_nodetune_buses() {
  local file type
  for file in /sys/class/net/*/type; do
    [[ -r $file ]] && read -r type <"$file" && [[ $type == 280 ]] && basename "${file%/type}"
  done
  echo sim: socketcand://
}

# Completes the value of an option, and fails for an option that takes none.
_nodetune_value() {
  case $1 in
  --bus | -b)
    _nodetune_offer "$(_nodetune_buses)"
    [[ ${COMPREPLY[*]} != socketcand:// ]] || compopt -o nospace 2>/dev/null
    ;;
  --type) _nodetune_offer bool {i,u}{8,16,24,32,40,48,56,64} r32 r64 vs os us domain ;;
  --format) _nodetune_offer text csv summary candump ;;
  --bitrate) _nodetune_offer 10k 20k 50k 125k 250k 500k 800k 1M ;;
  --eds | --output | -o | --record | --log) _nodetune_offer_files ;;
  --timeout | --sync | --duration | --channel | --node | --input | --since | --after | --listen) ;;
  *) return 1 ;;
  esac
  return 0
}

# How many words between the command and the cursor are neither options nor their values.
_nodetune_count_arguments() {
  local i count=0
  for ((i = 2; i < COMP_CWORD; i++)); do
    case ${COMP_WORDS[i]} in
    # Bash splits words at these, so what follows belongs to the word before.
    = | : | @) [[ ${COMP_WORDS[i + 1]} == -* || ${COMP_WORDS[i - 1]} == sim ]] || ((i++)) ;;
    -*) _nodetune_value "${COMP_WORDS[i]}" && [[ ${COMP_WORDS[i + 1]} != = ]] && ((i++)) ;;
    *) ((count++)) ;;
    esac
  done
  echo "$count"
}

_nodetune_argument() {
  case $1:$(_nodetune_count_arguments) in
  nmt:0) _nodetune_offer all ;;
  nmt:1) _nodetune_offer start stop pre-op reset reset-comm ;;
  lss:0) _nodetune_offer scan inquire set-id set-bitrate ;;
  window:* | diff:* | sim:* | apply:1 | decode:0 | inspect:0 | check:0 | set:0 | preview:0)
    _nodetune_offer_files
    ;;
  esac
}

_nodetune() {
  local word=$2 before=$3 command=window
  COMPREPLY=()

  if [[ $1 == *-cli ]]; then
    if ((COMP_CWORD == 1)); then
      _nodetune_offer "$_nodetune_commands" --help --version
      return
    fi
    command=${COMP_WORDS[1]}
  fi

  [[ $before != = ]] || before=${COMP_WORDS[COMP_CWORD - 2]}
  if _nodetune_value "$before"; then
    return
  elif [[ $word == -* ]]; then
    _nodetune_offer "$(_nodetune_options "$command")"
  else
    _nodetune_argument "$command"
  fi
}

complete -F _nodetune nodetune nodetune-cli
