package toplevel

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"

	"github.com/chzyer/readline"

	"github.com/newspeak-go/newspeak/rt"
)

// A Dialogue is a language to hold a conversation in.
type Dialogue struct {
	Name     string // of the command; it names the history
	Greeting string
	// IsComplete reports whether text can be handled, or needs another line.
	IsComplete func(text string) bool
	// Handle deals with one input, which follows that many lines. It has reported any error itself.
	Handle func(text string, linesBefore int) (ok bool)
	// Words returns those that could stand at the cursor, and how many bytes of one are there already.
	Words func(before string) (words []string, typed int)
}

// IsTerminal reports whether a person is typing.
func IsTerminal() bool {
	return readline.IsTerminal(int(os.Stdin.Fd())) && readline.IsTerminal(int(os.Stdout.Fd()))
}

// Run reads inputs until there are no more or quit is true. It reports whether all succeeded.
func (d Dialogue) Run(quit func() bool) (ok bool, err error) {
	readLine := readPiped
	if IsTerminal() {
		editor, err := readline.NewEx(&readline.Config{HistoryFile: d.historyFile(), HistoryLimit: 5000, AutoComplete: completer(d.Words)})
		if err != nil {
			return false, err
		}
		defer editor.Close()
		// Between the line editor and the evaluator, Ctrl-C must not end the session either.
		ignored := make(chan os.Signal, 1)
		signal.Notify(ignored, os.Interrupt)
		defer signal.Stop(ignored)
		fmt.Println(d.Greeting)
		readLine = func(prompt string) (string, error) {
			editor.SetPrompt(prompt)
			return editor.Readline()
		}
	}
	ok = true
	text, lines := "", 0
	for !quit() {
		prompt := "> "
		if text != "" {
			prompt = ". "
		}
		line, err := readLine(prompt)
		switch {
		case errors.Is(err, readline.ErrInterrupt):
			text = ""
			continue
		case err == io.EOF && text == "":
			return ok, nil
		case err != nil && err != io.EOF:
			return false, err
		}
		if text += line + "\n"; err != nil || d.IsComplete(text) {
			ok = d.Handle(text, lines) && ok
			text, lines = "", lines+strings.Count(text, "\n")
		}
	}
	return ok, nil
}

// readPiped shares its buffer with read-line, so that a program can read the lines that follow its call.
func readPiped(string) (line string, err error) {
	ended := false
	err = rt.Try(func() {
		if ended = rt.EndOfInput(); !ended {
			line = rt.ReadLine()
		}
	})
	if ended {
		return "", io.EOF
	}
	return line, err
}

// historyFile returns "", for no file, if there is no place for one.
func (d Dialogue) historyFile() string {
	dir, err := os.UserCacheDir()
	if dir = filepath.Join(dir, "newspeak"); err != nil || os.MkdirAll(dir, 0o700) != nil {
		return ""
	}
	return filepath.Join(dir, d.Name+"-history")
}

type completer func(before string) (words []string, typed int)

// Do is for readline, which wants what each word would add, and the length of what is there.
func (c completer) Do(line []rune, cursor int) (endings [][]rune, length int) {
	before := string(line[:cursor])
	words, typed := c(before)
	start := before[len(before)-typed:]
	for _, word := range words {
		if ending, ok := strings.CutPrefix(word, start); ok {
			endings = append(endings, []rune(ending))
		}
	}
	return endings, len([]rune(start))
}
