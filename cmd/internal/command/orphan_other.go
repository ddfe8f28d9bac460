//go:build !linux

package command

import "os/exec"

// dieWithParent does nothing here: only Linux has the means.
func dieWithParent(*exec.Cmd) (release func()) { return func() {} }
