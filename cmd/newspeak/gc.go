package main

// This file paces the garbage collector. Checking makes much garbage and keeps little, and most
// commands end within a second, so collecting rarely saves much of their time. But a fixed high
// GOGC multiplies the memory that a large input takes. So after each collection the percentage is
// set anew from the live heap: 400 up to 32 MiB, 100 at 128 MiB, and 50 from 256 MiB on.

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	gcHeadroom   = 128 << 20 // the garbage, in bytes, that may gather between collections
	minGCPercent = 50
	maxGCPercent = 400
)

// gcPercent returns the GOGC for a live heap of the given number of bytes.
func gcPercent(live uint64) int {
	return int(min(max(100*gcHeadroom/max(live, 1), minGCPercent), maxGCPercent))
}

// paceCollector applies gcPercent now and after every collection, unless the user has set GOGC.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(gcPercent(live[0].Value.Uint64()))
	// The next collection finds this object dead. It holds a pointer so that it is allocated by itself.
	runtime.AddCleanup(new(*byte), func(struct{}) { paceCollector() }, struct{}{})
}
