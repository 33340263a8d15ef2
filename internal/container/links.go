package container

// Links are circular lists of ids, with a Link for each id. Each list passes through a sentinel, an id that
// stands for no member. Its Newer is the oldest member, and its Older the newest.
type Links []Link

// A Link is an id's place in a list. Queue is the owner's to use.
type Link struct {
	Older, Newer int32
	Queue        uint8
}

// Sentinel is the link with which an id heads an empty list.
func Sentinel(id int32) Link { return Link{Older: id, Newer: id} }

// Link puts an id just before another. Before a sentinel, it is the newest of that list.
func (l Links) Link(before, id int32) {
	older := l[before].Older
	l[id].Older, l[id].Newer = older, before
	l[older].Newer, l[before].Older = id, id
}

// Unlink takes an id out of its list.
func (l Links) Unlink(id int32) {
	older, newer := l[id].Older, l[id].Newer
	l[older].Newer, l[newer].Older = newer, older
}
