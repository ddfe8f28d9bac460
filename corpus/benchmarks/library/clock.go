package main

import "time"

var started = time.Now()

// elapsed returns the nanoseconds since the program started.
func elapsed() int64 { return time.Since(started).Nanoseconds() }
