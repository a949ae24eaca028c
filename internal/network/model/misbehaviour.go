package model

// Misbehaviours is a set of faults that a node has been told to commit.
type Misbehaviours uint64

// The faults. [Catalogue] and [TerminalCatalogue] say what each does.
const (
	NoPromotion Misbehaviours = 1 << iota
	PrefixUnderNational
	PartialOnQ
	PNPOnT
	AcceptsInvalid
	RejectsExplicit
	RejectsImplicit
	OmitsMSN
	TrustsTerminal
	WrongScreening
	DropsIdentity
	OmitsIndication
	LosesRestriction
	LeaksRestricted
	DropsSubaddress
	AltersSubaddress
	RestrictsSubaddress
	ShortensTooFar
	NoMapping
	NoDivertingPromotion
	OmitsDiverting
	LosesDivertingRestriction
	NoOverlap
	NoTimers
	MuteOnErrors
	IgnoresRestart
	Fragile

	AnswersAnyNumber
	AnswersAnySubaddress
	OmitsIdentity
	WrongType
	Picky
)

// Has reports whether the set holds the fault.
func (m Misbehaviours) Has(fault Misbehaviours) bool { return m&fault != 0 }

// Misbehaviour describes one fault.
type Misbehaviour struct {
	Fault  Misbehaviours
	Name   string
	Clause string // that it breaks: of 11571, unless it says Q.931
	Does   string
}

// Catalogue lists the faults of a PINX.
var Catalogue = []Misbehaviour{
	{NoPromotion, "no_promotion", "8.2", "sends a regional number out of its region"},
	{PrefixUnderNational, "prefix_under_national", "7.2.1", "leaves the national prefix in a number of type national"},
	{PartialOnQ, "partial_on_q", "8.2.1.2", "sends only the last two digits of a private number to another PINX"},
	{PNPOnT, "pnp_on_t", "8.2.2.3", "sends a private number to the public network"},
	{AcceptsInvalid, "accepts_invalid", "8.1", "reads a number of invalid plan or type as a local number"},
	{RejectsExplicit, "rejects_explicit", "8.1.1", "refuses a called number that states its plan"},
	{RejectsImplicit, "rejects_implicit", "8.1.1", "refuses a called number of unknown type"},
	{OmitsMSN, "omits_msn", "8.2.1.1", "sends no called number to an access with several numbers"},
	{TrustsTerminal, "trusts_terminal", "8.1.2.1", "passes on whatever number a terminal gives"},
	{WrongScreening, "wrong_screening", "8.1.2.1", "marks its own numbers as the user's, and the user's as its own"},
	{DropsIdentity, "drops_identity", "8.2.2", "passes on no calling or connected number"},
	{OmitsIndication, "omits_indication", "8.2.2", "sends nothing where it should say restricted or not available"},
	{LosesRestriction, "loses_restriction", "8.1.2.2", "passes a restricted number on as allowed"},
	{LeaksRestricted, "leaks_restricted", "8.2.2.1", "sends the digits of a restricted number, and the name, to a terminal"},
	{DropsSubaddress, "drops_subaddress", "10.1", "passes on no subaddress"},
	{AltersSubaddress, "alters_subaddress", "10.1", "changes the type of each subaddress"},
	{RestrictsSubaddress, "restricts_subaddress", "10.1", "withholds the subaddress of a restricted number"},
	{ShortensTooFar, "shortens_too_far", "8.2.2.1", "shows a terminal the local number of a user in another region"},
	{NoMapping, "no_mapping", "7.7", "sends its own private numbers to another PISN"},
	{NoDivertingPromotion, "no_diverting_promotion", "8.2", "sends a diverting number to another PINX as a local number"},
	{OmitsDiverting, "omits_diverting", "8.2.2", "does not say who diverted a call"},
	{LosesDivertingRestriction, "loses_diverting_restriction", "8.1.2.2", "passes a restricted diverting number on as allowed"},
	{NoOverlap, "no_overlap", "Q.931 5.2.4", "takes the digits in SETUP for the whole number"},
	{NoTimers, "no_timers", "Q.931 9", "runs T302 and T303 a hundred times too long"},
	{MuteOnErrors, "mute_on_errors", "Q.931 5.8", "sends no STATUS, and no answer to a faulty message"},
	{IgnoresRestart, "ignores_restart", "Q.931 5.5", "does not act on RESTART"},
	{Fragile, "fragile", "Q.931 5.8", "clears a call over a message or element that it should pass over"},
}

// TerminalCatalogue lists the faults of a terminal.
var TerminalCatalogue = []Misbehaviour{
	{AnswersAnyNumber, "answers_any_number", "9.1.2", "takes a call whatever its called number"},
	{AnswersAnySubaddress, "answers_any_subaddress", "11", "takes a call whatever its subaddress"},
	{OmitsIdentity, "omits_identity", "9.2.1", "never says which MSN it is"},
	{WrongType, "wrong_type", "9.1.1", "gives a type to numbers of unknown plan"},
	{Picky, "picky", "11", "rejects a call that brings any number or subaddress"},
}
