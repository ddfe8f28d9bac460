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

// A Console is a read-eval-print loop, with line editing and history at a terminal.
type Console struct {
	Name     string // of the command; it names the history
	Greeting string
	Comment  string // the text that starts a line comment
	// IsComplete reports whether text can be handled, or needs another line.
	IsComplete func(text string) bool
	// Handle deals with one input, which follows that many lines. It has reported any error itself.
	Handle func(text string, linesBefore int) (ok bool)
	// Words returns the completions at the cursor, and how many bytes of the word have been typed.
	Words func(before string) (words []string, typed int)
}

// IsTerminal reports whether a person is typing.
func IsTerminal() bool {
	return readline.IsTerminal(int(os.Stdin.Fd())) && readline.IsTerminal(int(os.Stdout.Fd()))
}

// Run reads inputs until there are no more or quit is true. It reports whether all succeeded.
func (d Console) Run(quit func() bool) (ok bool, err error) {
	readLine, remember := readPiped, func(string) {}
	if IsTerminal() {
		editor, err := readline.NewEx(&readline.Config{
			HistoryFile: d.historyFile(), HistoryLimit: 5000, DisableAutoSaveHistory: true, AutoComplete: completer(d.Words),
		})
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
			fmt.Print(freshLine(readline.GetScreenWidth()))
			editor.SetPrompt(prompt)
			line, err := editor.Readline()
			// Saving nothing leaves a recalled entry, which the editor would save in place of the next.
			_ = editor.SaveHistory("")
			return line, err
		}
		remember = func(text string) {
			for _, entry := range d.historyOf(text) {
				_ = editor.SaveHistory(entry) // the session can do without the file
			}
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
			remember(text)
			text = ""
			continue
		case err == io.EOF && text == "":
			return ok, nil
		case err != nil && err != io.EOF:
			return false, err
		}
		text += line + "\n"
		if err != nil || d.IsComplete(text) {
			remember(text)
			ok = d.Handle(text, lines) && ok
			text, lines = "", lines+strings.Count(text, "\n")
		}
	}
	return ok, nil
}

// freshLine returns text that moves to an empty line on a terminal of that width, since the editor
// erases the line that it starts on. The spaces wrap only if some output stands before them.
func freshLine(width int) string { return strings.Repeat(" ", max(width, 0)) + "\r" }

// historyOf puts an input on one line, so that it can be recalled whole. It breaks only after what
// may be a comment, which would swallow the rest.
func (d Console) historyOf(text string) (entries []string) {
	joinable := false
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		switch {
		case line == "":
			continue
		case joinable:
			entries[len(entries)-1] += " " + line
		default:
			entries = append(entries, line)
		}
		joinable = !strings.Contains(line, d.Comment)
	}
	return entries
}

// readPiped shares its buffer with read-line, so that a program can read the lines that follow its call.
func readPiped(string) (line string, err error) {
	ended := false
	err = rt.Try(func() {
		ended = rt.EndOfInput()
		if !ended {
			line = rt.ReadLine()
		}
	})
	if ended {
		return "", io.EOF
	}
	return line, err
}

// historyFile returns "", for no file, if there is no place for one.
func (d Console) historyFile() string {
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	dir = filepath.Join(dir, "newspeak")
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return ""
	}
	return filepath.Join(dir, d.Name+"-history")
}

type completer func(before string) (words []string, typed int)

// Do is for readline, which wants what each word would add, and the length of what is there.
func (c completer) Do(line []rune, cursor int) (endings [][]rune, length int) {
	before := string(line[:cursor])
	if strings.TrimSpace(before) == "" {
		return [][]rune{[]rune("  ")}, 0 // a tab here is indentation, typed or pasted
	}
	words, typed := c(before)
	start := before[len(before)-typed:]
	for _, word := range words {
		if ending, ok := strings.CutPrefix(word, start); ok {
			endings = append(endings, []rune(ending))
		}
	}
	return endings, len([]rune(start))
}
