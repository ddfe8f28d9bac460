// Package release holds today's code to the promises of every release. It has only tests.
//
// What was written against a release keeps working, and what users stored with it still opens. The
// evidence is in testdata, with a folder for each release that is never edited afterwards:
//
//	api.txt          the exported Go that the release added, as package goapi describes it
//	commands.txt     the commands and flags that it added
//	usage.txtar      a testscript that uses them
//	project.txtar    a published library and its consumer: sources, Go callers, tests and output
//	generated.zip    the Go that the release generated and vendored for that project
//
// v1 is commit a5a7991. Its generated Go is of format version 1, which means that it mentions
// rt.IfUndefinedRunNewspeakGenAndVendorV1. A later format adds a guard and keeps that one.
//
// Additions to the API and the commands are promises too, so the tests fail until `make api` has
// listed them in testdata/next. It only adds lines. To withdraw something that is not yet released,
// delete its lines there by hand.
//
// To record a release, write testdata/v2/project.txtar and usage.txtar for what is new in it, with
// the two modules laid out as in v1. Then, at the commit to be released:
//
//	go test ./golden/release -run TestRecording -record v2
//
// That generates the project into generated.zip, and moves in the lists from testdata/next.
package release
