package main

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func TestGCPercent(t *testing.T) {
	for live, want := range map[uint64]int{0: 400, 32 << 20: 400, 64 << 20: 200, 128 << 20: 100, 256 << 20: 50, 8 << 30: 50} {
		if got := gcPercent(live); got != want {
			t.Errorf("with %d bytes live, GOGC is %d, want %d", live, got, want)
		}
	}
}

func TestCollectorFollowsTheLiveHeap(t *testing.T) {
	await := func(want uint64) {
		t.Helper()
		setting := []metrics.Sample{{Name: "/gc/gogc:percent"}}
		for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
			runtime.GC()
			metrics.Read(setting)
			if setting[0].Value.Uint64() == want {
				return
			}
		}
		t.Fatalf("GOGC is %d, want %d", setting[0].Value.Uint64(), want)
	}
	t.Setenv("GOGC", "")
	paceCollector()
	await(maxGCPercent)
	held := make([]byte, 2*gcHeadroom)
	await(minGCPercent)
	runtime.KeepAlive(held)
	await(maxGCPercent)
}
