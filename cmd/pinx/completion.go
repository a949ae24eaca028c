package main

import (
	"context"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"pinx/internal/network/model"
	"pinx/topology"
)

const (
	// completeWord is the hidden command that the scripts call with the words typed so far.
	completeWord = "__complete"
	// choices is the annotation of a flag that lists its values.
	choices = "choices"
)

// Where pinx offers nothing, each script falls back on file names.
var completionScripts = map[string]string{
	"bash": `_pinx() {
	local word
	COMPREPLY=()
	while IFS= read -r word; do
		COMPREPLY+=("$(printf %q "$word")")
	done < <(pinx __complete "${COMP_WORDS[@]:1:COMP_CWORD}")
}
complete -o default -F _pinx pinx
`,
	"zsh": `#compdef pinx
_pinx() {
	local -a found=(${(f)"$(pinx __complete "${(@)words[2,CURRENT]}")"})
	if (($#found)); then compadd -a found; else _files; fi
}
compdef _pinx pinx
`,
	"fish": `complete -c pinx -a '(pinx __complete (commandline -opc)[2..] (commandline -ct | string collect -a))'
`,
}

var completionCommand = &command{
	name: "completion", operands: "SHELL", fewest: 1, most: 1,
	summary:  "Print a completion script for bash, zsh or fish",
	about:    "It completes commands, flags, and the names in the topology on the line.",
	examples: []string{"completion bash >> ~/.bashrc", "completion fish > ~/.config/fish/completions/pinx.fish"},
	define: func(*pflag.FlagSet) action {
		return func(_ context.Context, c *console, operands []string) error {
			script, err := choose("shell", operands[0], completionScripts)
			if err != nil {
				return usageError{err}
			}
			_, err = c.out.WriteString(script)
			return err
		}
	},
}

func complete(c *console, words []string) {
	if len(words) == 0 {
		words = []string{""}
	}
	for _, candidate := range candidates(words[:len(words)-1], words[len(words)-1]) {
		if strings.HasPrefix(candidate, words[len(words)-1]) {
			c.page.Line("%s", candidate)
		}
	}
}

func candidates(before []string, started string) (all []string) {
	if len(before) == 0 || len(before) == 1 && before[0] == "help" {
		return commandNames()
	}
	cmd := findCommand(before[0])
	if cmd == nil {
		return nil
	}
	flags, _ := cmd.flags()
	switch flag := flags.Lookup(strings.TrimPrefix(before[len(before)-1], "--")); {
	case flag != nil && flag.Annotations != nil:
		return flag.Annotations[choices]
	case flag != nil && flag.NoOptDefVal == "":
		return namesFor(flag.Name, before[1:])
	case strings.HasPrefix(started, "-"):
		return flagNames(flags)
	case cmd.name == "example":
		return exampleNames()
	case cmd.name == "completion":
		return slices.Sorted(maps.Keys(completionScripts))
	default:
		return nil
	}
}

// namesFor returns the names that a flag can take, from the first topology among the words.
func namesFor(flag string, words []string) (names []string) {
	for _, word := range words {
		if info, err := os.Stat(word); err != nil || !info.Mode().IsRegular() {
			continue
		}
		if file, err := topology.Load(word); err == nil {
			return namesIn(inside(file), flag)
		}
	}
	return nil
}

func namesIn(network *model.Network, flag string) (names []string) {
	switch flag {
	case "node":
		for _, node := range network.Nodes {
			names = append(names, node.Name)
		}
	case "cut":
		for _, link := range network.Links {
			names = append(names, link.Name)
		}
	case "from":
		for _, a := range network.Accesses {
			port := model.Port{End: a.End}
			names = append(names, port.String())
			for _, t := range a.Terminals {
				names = append(names, model.User{Port: port, Terminal: t}.String())
			}
		}
	}
	return slices.Compact(names)
}
