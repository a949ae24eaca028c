// Package conform judges a PINX or a terminal by ISO/IEC 11571. It plays everyone
// that the subject is joined to, and holds what the subject sends against package permit.
package conform

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"pinx/internal/network/model"
	"pinx/internal/tools/operator"
	"pinx/internal/traces/pcapng"
	"pinx/internal/wording/ladder"
)

// UsualTimeout is how long a subject has to react.
const UsualTimeout = 5 * time.Second

// Verdict is the outcome of a test.
type Verdict string

// The verdicts.
const (
	Pass          Verdict = "pass"
	Fail          Verdict = "fail"
	Warning       Verdict = "warning"        // it failed a purpose that is only good practice
	Inconclusive  Verdict = "inconclusive"   // the test did not get as far as its question
	NotApplicable Verdict = "not applicable" // the topology lacks what it needs
)

// Purpose is one test.
type Purpose struct {
	ID      string `json:"id"`
	Clause  string `json:"clause"`  // of 11571, unless it says Q.931
	Text    string `json:"purpose"` // what must be so
	Permits string `json:"permits,omitempty"`
	Advice  bool   `json:"advice,omitempty"` // the clause recommends it, and does not require it

	forTerminal bool
	written     bool // by a user, for either kind of subject
	run         func(*trial)
}

// Result is what came of one test.
type Result struct {
	*Purpose
	Subject  string   `json:"subject"`
	Verdict  Verdict  `json:"verdict"`
	Why      string   `json:"why,omitempty"`
	Sent     []string `json:"sent,omitempty"`
	Came     []string `json:"came,omitempty"`
	Known    bool     `json:"known,omitempty"` // it is listed as a known failure
	LinkLost bool     `json:"link_lost,omitempty"`

	Operator   bool   `json:"operator,omitempty"`     // the verdict rests on an operator's word
	SameCallAs string `json:"same_call_as,omitempty"` // the test whose call it was judged by
	NotRun     bool   `json:"not_run,omitempty"`      // the run stopped first

	Ladder ladder.Diagram `json:"-"`
	frames []pcapng.Record
}

// Subject is what is judged: a PINX, or a terminal.
type Subject struct {
	Network *model.Network
	Node    *model.Node
	User    model.User // if Node is nil
}

// FindSubject looks up a PINX, an access or a terminal.
func FindSubject(network *model.Network, name string) (Subject, error) {
	node, err := network.Node(name)
	if err == nil && node.Kind != model.PINX {
		return Subject{}, fmt.Errorf("%s is not a PINX, so 11571 does not apply to it; name a PINX or a terminal", name)
	} else if err == nil {
		return Subject{Network: network, Node: node}, nil
	}
	user, notUser := network.FindUser(name)
	if notUser != nil {
		return Subject{}, errors.Join(err, notUser)
	}
	if user.Port.Node.Kind == model.MSSC {
		return Subject{}, fmt.Errorf("%s is a ship, so 11571 does not apply to it; name a PINX or a terminal", name)
	}
	if user.Terminal == nil {
		user.Terminal = user.Port.Access.Terminals[0]
	}
	return Subject{Network: network, User: user}, nil
}

func (s *Subject) String() string {
	if s.Node != nil {
		return s.Node.Name
	}
	return s.User.String()
}

// CanBeOperated reports whether the subject has phones that only an operator can reach.
func (s *Subject) CanBeOperated() bool {
	return s.Node != nil && s.Node.External && slices.ContainsFunc(s.Node.Accesses, func(a *model.Access) bool { return a.Socket == nil })
}

func (s *Subject) suits(p *Purpose) bool { return p.written || p.forTerminal == (s.Node == nil) }

// Suited returns the purposes that are for the kinds of these subjects.
func Suited(purposes []*Purpose, subjects []Subject) []*Purpose {
	return slices.DeleteFunc(slices.Clone(purposes), func(p *Purpose) bool {
		return !slices.ContainsFunc(subjects, func(s Subject) bool { return s.suits(p) })
	})
}

// Catalogue returns the built-in purposes, in the order of their clauses.
func Catalogue() []*Purpose {
	all := slices.Concat(selectionPurposes(), identificationPurposes(), provisionPurposes(), conversionPurposes(),
		subaddressPurposes(), servicePurposes(), protocolPurposes(), terminalPurposes())
	slices.SortStableFunc(all, func(a, b *Purpose) int { return compareClauses(a.Clause, b.Clause) })
	return all
}

// compareClauses puts 8.2 before 10, and Q.931 last.
func compareClauses(a, b string) int {
	return slices.CompareFunc(strings.Split(a, "."), strings.Split(b, "."), func(a, b string) int {
		isWord := func(part string) int { return strings.IndexFunc(part, func(r rune) bool { return r > '9' }) }
		return cmp.Or(isWord(a)-isWord(b), len(a)-len(b), strings.Compare(a, b))
	})
}

// Select returns the purposes that any of the patterns names: by its id, with * for any text, or by a clause that it is under.
func Select(purposes []*Purpose, patterns []string) ([]*Purpose, error) {
	matches := func(p *Purpose, pattern string) bool {
		byID, _ := path.Match(strings.ToLower(pattern), strings.ToLower(p.ID))
		return byID || strings.HasPrefix(p.Clause+".", pattern+".") || strings.HasPrefix(p.Clause, pattern+" ")
	}
	for _, pattern := range patterns {
		if !slices.ContainsFunc(purposes, func(p *Purpose) bool { return matches(p, pattern) }) {
			return nil, fmt.Errorf("no test has the id or clause %q; --list shows them", pattern)
		}
	}
	return slices.DeleteFunc(slices.Clone(purposes), func(p *Purpose) bool {
		return len(patterns) > 0 && !slices.ContainsFunc(patterns, func(pattern string) bool { return matches(p, pattern) })
	}), nil
}

// Options adjust a run. A zero time gives the usual one.
type Options struct {
	Wait, Timeout time.Duration
	Progress      func()            // called after each test, from any goroutine
	Log           func(line string) // is told of what happens to live links
	Operator      operator.Operator // works the phones of an external PINX
}

// Run tries each purpose on the first of the subjects that it applies to. An
// emulated subject is made anew for each test, and the tests share all cores.
func Run(ctx context.Context, subjects []Subject, purposes []*Purpose, options Options) ([]*Result, error) {
	options.Timeout = cmp.Or(options.Timeout, UsualTimeout)
	purposes = Suited(purposes, subjects)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	var shared *bench
	if subjects[0].isExternal() {
		var err error
		if shared, err = newBench(ctx, &subjects[0], options); err != nil {
			return nil, err
		}
		defer shared.Close()
		if group.SetLimit(1); options.Operator != nil {
			return runAttended(shared, purposes, options), nil
		}
	}
	benchFor := func(s *Subject) (*bench, error) {
		if shared != nil {
			return shared, nil
		}
		return newBench(ctx, s, options)
	}
	results := make([]*Result, len(purposes))
	for i, p := range purposes {
		group.Go(func() error {
			for j := 0; j < len(subjects) && (results[i] == nil || results[i].Verdict == NotApplicable); j++ {
				if subjects[j].suits(p) {
					b, err := benchFor(&subjects[j])
					if err != nil {
						return err
					}
					results[i] = b.try(p)
				}
			}
			if options.Progress != nil {
				options.Progress()
			}
			return ctx.Err()
		})
	}
	return results, group.Wait()
}
