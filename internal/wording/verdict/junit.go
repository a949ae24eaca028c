package verdict

import (
	"encoding/xml"
	"io"
)

// JUnitSuite is a group of cases, such as those of one file.
type JUnitSuite struct {
	Name string `xml:"name,attr"`
	counts
	Cases []JUnitCase `xml:"testcase"`
}

// JUnitCase is one result. With neither Failure nor Skipped it passed.
type JUnitCase struct {
	Name    string       `xml:"name,attr"`
	Class   string       `xml:"classname,attr"`
	File    string       `xml:"file,attr,omitempty"`
	Line    int          `xml:"line,attr,omitempty"`
	Failure *JUnitRemark `xml:"failure"`
	Skipped *JUnitRemark `xml:"skipped"`
	Output  string       `xml:"system-out,omitempty"`
}

// JUnitRemark says why a case failed or was skipped.
type JUnitRemark struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

type counts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

func (c *counts) add(one JUnitCase) {
	c.Tests++
	if one.Failure != nil {
		c.Failures++
	} else if one.Skipped != nil {
		c.Skipped++
	}
}

// WriteJUnit writes the suites as one document.
func WriteJUnit(w io.Writer, suites ...JUnitSuite) error {
	var document struct {
		XMLName xml.Name `xml:"testsuites"`
		counts
		Suites []JUnitSuite `xml:"testsuite"`
	}
	for _, suite := range suites {
		for _, one := range suite.Cases {
			suite.add(one)
			document.add(one)
		}
		document.Suites = append(document.Suites, suite)
	}
	text, err := xml.MarshalIndent(document, "", "  ")
	if err == nil {
		_, err = io.WriteString(w, xml.Header+string(text)+"\n")
	}
	return err
}
