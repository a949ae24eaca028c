package model

// Misbehaviours is a set of faults that a node has been told to commit.
type Misbehaviours uint32

// The faults of number handling. [Catalogue] says what each does.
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
)

// Has reports whether the set holds the fault.
func (m Misbehaviours) Has(fault Misbehaviours) bool { return m&fault != 0 }

// Misbehaviour describes one fault.
type Misbehaviour struct {
	Fault  Misbehaviours
	Name   string
	Clause string // of 11571, that it breaks
	Does   string
}

// Catalogue lists every fault.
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
	{LeaksRestricted, "leaks_restricted", "8.2.2.1", "sends the digits of a restricted number to a terminal"},
	{DropsSubaddress, "drops_subaddress", "10.1", "passes on no subaddress"},
	{AltersSubaddress, "alters_subaddress", "10.1", "changes the type of each subaddress"},
	{RestrictsSubaddress, "restricts_subaddress", "10.1", "withholds the subaddress of a restricted number"},
}
