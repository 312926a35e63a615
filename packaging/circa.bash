# Completion for circa. It asks the program itself, so it knows every option and plugin.

# The names in one list of `circa list --json`, in full and short. $2 keeps only matching lines.
_circa_names() {
    "${COMP_WORDS[0]}" list --json 2>/dev/null |
        sed -n "/^  \"$1\"/,/^  \]/{/${2:-.}/s/.*{\"name\":\"\([^\"]*\)\".*/\1/p}" |
        sed 'p; s|.*/||' | sort -u
}

_circa() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    local command=${COMP_WORDS[1]} choices=
    if ((COMP_CWORD == 1)); then
        choices=$("$1" --help | awk '/^Commands:/, /^$/ { if (/^  /) print $1 }')
    elif [[ $word == -* ]]; then
        choices=$("$1" "$command" --help 2>/dev/null | grep -oE '^  (-[a-z], )?-[a-z-]+' | tr -d ,)
    else
        case $command:$COMP_CWORD:$before in
            solve:2:* | compare:2:* | sweep:2:* | verify:3:* | evaluate:3:*) choices=$(_circa_names problems) ;;
            describe:2:*) choices="$(_circa_names problems) $(_circa_names solvers) $(_circa_names metrics)" ;;
            *:--solver) choices=$(_circa_names solvers "\"problem\":\"${COMP_WORDS[2]//[^a-z0-9_-]/}\"") ;;
            *:--metric) choices=$(_circa_names metrics) ;;
            *:--format) choices="points matrix pairs edges geojson tsplib pmed metis dimacs mtx holmberg orlib tbed coursera ufllib scp rail $(_circa_names readers)" ;;
            *:--delimiter) choices="comma semicolon tab space pipe" ;;
            *:--decimal) choices="point comma" ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _circa circa
