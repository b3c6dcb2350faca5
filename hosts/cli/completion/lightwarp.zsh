#compdef lightwarp
# Completion for zsh. The program knows the answers.
local line choice
local -a choices unfinished paths

for line in ${(f)"$(${(Q)~words[1]} --complete "${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}" 2>/dev/null)"}; do
    choice=${${line//:/\\:}/$'\t'/:}
    case $line in
    :files) paths=(_files) ;;
    :folders) paths=(_files -/) ;;
    *=|*=$'\t'*) unfinished+=($choice) ;;
    *) choices+=($choice) ;;
    esac
done

local before=$compstate[nmatches]
_describe lightwarp choices -- unfinished -S ''
if (($#paths)); then
    compset -P '*='
    $paths
fi
((compstate[nmatches] > before))
