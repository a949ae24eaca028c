package routing

// Background explains a rule to someone who has not read the standard. A rule that speaks for itself has none.
func (r Rule) Background() string { return backgrounds[r] }

const byPrefixes = "A user dials bare digits. The exchange tells from the first of them how far the call is to go, removes that prefix, and labels the rest with its scope."

var backgrounds = map[Rule]string{
	ImplicitLocal:  "The digits start with no prefix, so they are an extension in the caller's own region.",
	ImplicitPrefix: byPrefixes,
	PublicPrefix:   byPrefixes,
	Promoted: "A short number is unique only inside its own region: another region may give the same digits to someone else. " +
		"So before the number leaves, the exchange puts the region's code in front and labels it one level higher. " +
		"That is called promotion, and it is what lets the other party call back.",
	DiallingRule:  "The exchange compares the digits with its dialling rules in turn. The first that fits says what the digits mean.",
	Emergency:     "An emergency number has no area or country code. It goes to the public network as it is, and the line that it leaves by decides who answers.",
	Intercepted:   "The carrier sends every number of the block to this exchange. Those that no extension has go to one that is set aside, often the switchboard.",
	Shared:        "These users all show one public number, so that a call back reaches the group and not one desk.",
	Shortened:     "Both parties are inside the same region, so its code tells them nothing. The exchange takes the code off, and labels the number one level lower.",
	International: "A public number crosses a private network with its country code, since the next exchange may be in another country.",
	ToImplicit:    "This side takes only bare digits, so the exchange writes the number with the prefixes that a user there would dial.",
	DDI:           "Direct dialling in: the carrier has lent this network a block of public numbers, and each stands for one extension.",
	ToPublicForm:  "The public network knows nothing of private numbers. It gets a public one, without the country code if the call stays in the country.",
	ToPartial:     "The carrier and the exchange have agreed that the last few digits are enough to tell the extensions apart.",
	ToMSN:         "This socket has several numbers (MSNs), so the call says which one is wanted. Only a terminal that is set to it rings.",
	NoMSN:         "With one number on the socket there is nothing to choose, so the terminal is not told what was dialled.",
	OtherPISN:     "The two private networks number their users separately. Each gives the other's users numbers from its own plan.",
	PISNProvided:  "The exchange knows which socket the call is on, and fills in that number itself, whatever the terminal claims.",
	MSNScreened:   "The terminal said which of its socket's numbers it is. The exchange checked the claim, and passes it on.",
	MSNDefault:    "The terminal named none of its socket's numbers, so the exchange fills in the default one.",
	PublicPassed:  "The carrier checks that a number belongs to the customer who sends it. This one does.",
	PublicDefault: "The carrier checks that a number belongs to the customer who sends it. Failing that, it shows the customer's main number.",
	Restricted:    "The user's number is marked as private. Exchanges still pass it to each other, but none may show it.",
	Withheld:      "The number is marked as private, so the last exchange removes the digits and says only that they are withheld.",
	ForEndPINX: "This number travels inside an operation, which the exchanges on the way pass on unopened. None of them can add a region's code to it, " +
		"so the sender gives it in full. The exchange at the end shortens it for its user.",
	HandedBack:     "The exchange asks the one where the call started to place it again. The new call takes its own best way, and this exchange drops out.",
	ShowsForwarder: "The carrier accepts only the customer's own numbers, and the caller's may not be one. So the call goes out under the number that forwarded it.",
	NoISDNNumber:   "This user has no public number, and a private one would mean nothing outside. So none is sent.",
}
