package model

// Written is something that a table holds, and that stands on a line of the file.
type Written interface{ WrittenOn() Line }

// WrittenOn implements [Written].
func (e *Entry) WrittenOn() Line { return e.Line }

// WrittenOn implements [Written].
func (a *Alias) WrittenOn() Line { return a.Line }

// WrittenOn implements [Written].
func (r *Route) WrittenOn() Line { return r.Line }

// WrittenOn implements [Written].
func (s *ShortNumber) WrittenOn() Line { return s.Line }

// WrittenOn implements [Written].
func (s *SharedNumber) WrittenOn() Line { return s.Line }

// WrittenOn implements [Written].
func (s *Service) WrittenOn() Line { return s.Line }
