# shellcheck shell=bash
# Completion for bash. The program knows the answers.
_lightwarp() {
    local line=${COMP_LINE:0:COMP_POINT} words choice
    # COMP_WORDS is split at = as well. The added dot keeps a last word that is still empty.
    # shellcheck disable=SC2162
    read -a words <<<"$line."
    words[-1]=${words[-1]%.}
    # Readline replaces only $2, the end of the word.
    local kept=${words[-1]%"$2"}

    COMPREPLY=()
    while IFS=$'\t' read -r choice _; do
        case $choice in
        :files) compopt -o default 2>/dev/null ;;
        :folders) compopt -o dirnames 2>/dev/null ;;
        *) COMPREPLY+=("${choice#"$kept"}") ;;
        esac
    done < <("${1/#\~\//$HOME/}" --complete "${words[@]:1}" 2>/dev/null)
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
    return 0
}
complete -F _lightwarp lightwarp
