package toplevel

import (
	"fmt"
	"os"
	"os/signal"
	"time"

	"github.com/newspeak-go/newspeak/rt"
)

// stopOnInterrupt makes Ctrl-C stop the code that is running, until the function returned is called.
func stopOnInterrupt() (end func()) {
	signals, ended, watched := make(chan os.Signal, 1), make(chan struct{}), make(chan struct{})
	signal.Notify(signals, os.Interrupt)
	go func() {
		defer close(watched)
		select {
		case <-ended:
			return
		case <-signals:
		}
		rt.Interrupt(true)
		defer rt.Interrupt(false)
		select {
		case <-ended:
		case <-time.After(time.Second):
			fmt.Fprintln(os.Stderr, "stopping as soon as the current operation ends")
			<-ended
		}
	}()
	return func() {
		close(ended)
		<-watched
		signal.Stop(signals)
	}
}
