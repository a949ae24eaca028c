package conform

// An option is a procedure that a PINX need not have. Its name is the key under `supports`.
type option string

const (
	overlapReceiving option = "overlap"
	presentation     option = "presentation" // CLIP and COLP
	restriction      option = "restriction"  // CLIR and COLR
	restarting       option = "restart"
)

// claims reports whether the topology says that the subject has an option.
func (t *trial) claims(o option) bool { return t.subject.Node.Supports[string(o)] }

// needSupport makes the test not applicable if the topology says that the subject lacks an option.
func (t *trial) needSupport(o option) {
	has, stated := t.subject.Node.Supports[string(o)]
	t.need(has || !stated, "a subject that supports "+string(o))
}
