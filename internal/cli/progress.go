package cli

import (
	"context"
	"fmt"
	"io"
	"sync"
	"time"

	"krca/algo"
	"krca/internal/duck/database"
	"krca/internal/duck/statement"
	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// progress keeps one line on a terminal that says what is going on. The methods of
// a nil progress show nothing.
type progress struct {
	out  io.Writer
	db   *database.DB
	done chan struct{}

	mutex        sync.Mutex
	name, detail string
	since        time.Time
	visible      bool
}

const clearLine = "\r\x1b[K"

// quietTime keeps quick work from flickering.
const quietTime = 400 * time.Millisecond

func startProgress(ctx context.Context, out io.Writer, db *database.DB) (*progress, error) {
	p := &progress{out: out, db: db, done: make(chan struct{})}
	go func() {
		ticker := time.NewTicker(100 * time.Millisecond)
		defer ticker.Stop()
		for {
			select {
			case <-p.done:
				return
			case <-ticker.C:
				p.draw()
			}
		}
	}()
	return p, db.Exec(ctx, "SET enable_progress_bar = true; SET enable_progress_bar_print = false")
}

// followFits makes the fits under ctx report here.
func (p *progress) followFits(ctx context.Context) context.Context {
	return statement.WithProgress(ctx, func(step algo.Progress) {
		detail := step.Stage + " " + human.Int(step.Done)
		if step.Total > 0 {
			detail += " of " + human.Int(step.Total)
		}
		p.step(detail)
	})
}

// step says how far the stage has come.
func (p *progress) step(detail string) {
	if p != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.detail = detail
	}
}

func (p *progress) draw() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	elapsed, detail := time.Since(p.since), p.detail
	if p.name == "" || elapsed < quietTime {
		return
	}
	if percent := p.db.Progress(); detail == "" && percent > 0 {
		detail = fmt.Sprintf("%.0f%%", percent)
	}
	p.visible = true
	line := fmt.Sprintf("%s (%.0f s) %s", p.name, elapsed.Seconds(), detail)
	_, _ = io.WriteString(p.out, clearLine+quote.Short(quote.Terminal(line), 78))
}

// whileCleared runs f with the line cleared.
func (p *progress) whileCleared(f func()) {
	if p != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		if p.visible {
			_, _ = io.WriteString(p.out, clearLine)
			p.visible = false
		}
	}
	f()
}

// stage names the work that starts now.
func (p *progress) stage(name string) {
	if p != nil {
		p.whileCleared(func() { p.name, p.detail, p.since = name, "", time.Now() })
	}
}

// hide ends the stage.
func (p *progress) hide() { p.stage("") }

func (p *progress) stop() {
	if p != nil {
		p.hide()
		close(p.done)
	}
}
