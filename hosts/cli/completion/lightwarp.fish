# Completion for fish. The program knows the answers.
function __lightwarp_complete
    set -l words (commandline -opc)
    set -l program (string replace -r '^~/' "$HOME/" -- $words[1])
    set -e words[1]
    set -l word (commandline -ct)
    set -l kept (string match -r '^.*=' -- "$word")
    set -l path (string replace -r '^.*=' '' -- "$word")

    for line in ($program --complete $words "$word" 2>/dev/null)
        switch $line
            case :files
                printf '%s\n' "$kept"(__fish_complete_path "$path")
            case :folders
                printf '%s\n' "$kept"(__fish_complete_directories "$path")
            case '*'
                printf '%s\n' $line
        end
    end
end

complete -c lightwarp -f -a '(__lightwarp_complete)'
