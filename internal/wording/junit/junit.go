// Package junit writes results in the JUnit XML that CI servers read.
package junit

import (
	"encoding/xml"
	"io"
)

// Suite is a group of cases, such as those of one file.
type Suite struct {
	Name string `xml:"name,attr"`
	counts
	Cases []Case `xml:"testcase"`
}

// Case is one result. With neither Failure nor Skipped it passed.
type Case struct {
	Name    string  `xml:"name,attr"`
	Class   string  `xml:"classname,attr"`
	File    string  `xml:"file,attr,omitempty"`
	Line    int     `xml:"line,attr,omitempty"`
	Failure *Remark `xml:"failure"`
	Skipped *Remark `xml:"skipped"`
	Output  string  `xml:"system-out,omitempty"`
}

// Remark says why a case failed or was skipped.
type Remark struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

type counts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

func (c *counts) add(one Case) {
	c.Tests++
	if one.Failure != nil {
		c.Failures++
	} else if one.Skipped != nil {
		c.Skipped++
	}
}

// Write writes the suites as one document.
func Write(w io.Writer, suites ...Suite) error {
	var document struct {
		XMLName xml.Name `xml:"testsuites"`
		counts
		Suites []Suite `xml:"testsuite"`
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
