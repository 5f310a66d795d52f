package duck

import (
	"slices"
	"sync"
)

// A stateID is what DuckDB holds of an aggregate state; 0 before its first row. Its low half is the index
// of a slot. Its high half counts the uses of that slot, so that an id is not mistaken for a later one.
type stateID uint64

type state interface {
	owner() *scope
	release()
}

type slot struct {
	id    stateID
	state state // nil while it is free
}

const slotsInPage = 1 << 14

// A stateTable holds the Go side of all states, since C may hold no pointer to it. Pages never move, so a
// thread can look up its own state without the mutex. A map would be several times slower with many groups.
type stateTable struct {
	mutex  sync.Mutex
	pages  [(1 << 32) / slotsInPage]*[slotsInPage]slot
	used   uint32
	unused []uint32 // below used
}

var states stateTable

// LiveStates counts the aggregate states that have not been freed.
func LiveStates() int64 {
	states.mutex.Lock()
	defer states.mutex.Unlock()
	return int64(states.used) - int64(len(states.unused))
}

func (t *stateTable) slotOf(id stateID) *slot {
	index := uint32(id)
	return &t.pages[index/slotsInPage][index%slotsInPage]
}

// find is for a state that is in use.
func (t *stateTable) find(id stateID) state {
	s := t.slotOf(id)
	if s.id != id {
		panic("an aggregate's state was used after it was freed")
	}
	return s.state
}

func (t *stateTable) isFreed(id stateID) bool {
	s := t.slotOf(id)
	return s.id != id || s.state == nil
}

func (t *stateTable) keep(s state) stateID {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	index := t.used
	if last := len(t.unused) - 1; last >= 0 {
		index, t.unused = t.unused[last], t.unused[:last]
	} else if t.used++; index%slotsInPage == 0 {
		t.pages[index/slotsInPage] = new([slotsInPage]slot)
	}
	place := t.slotOf(stateID(index))
	uses := max(1, uint32(place.id>>32)+1)
	*place = slot{id: stateID(uses)<<32 | stateID(index), state: s}

	owner := s.owner()
	if len(owner.ids) > 2*owner.live+1024 { // a prepared statement may run without end
		owner.ids = slices.DeleteFunc(owner.ids, t.isFreed)
	}
	owner.ids, owner.live = append(owner.ids, place.id), owner.live+1
	return place.id
}

// free may be called twice for a state: by DuckDB and by its scope.
func (t *stateTable) free(id stateID) {
	if s := t.remove(id); s != nil {
		_ = guard(func() error { // there is no query left to fail
			s.release()
			return nil
		})
	}
}

func (t *stateTable) remove(id stateID) state {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if id == 0 || t.isFreed(id) {
		return nil
	}
	place := t.slotOf(id)
	s := place.state
	place.state, t.unused = nil, append(t.unused, uint32(id))
	s.owner().live--
	return s
}

func (t *stateTable) takeIDs(s *scope) (ids []stateID) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	ids, s.ids = s.ids, nil
	return ids
}
