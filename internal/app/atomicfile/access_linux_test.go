package atomicfile

import (
	"bytes"
	"encoding/binary"
	"io/fs"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// otherOwners returns a user and a group that this process may give a file to, the group not being its own.
func otherOwners(t *testing.T) (user, group int) {
	t.Helper()
	if os.Getuid() == 0 {
		return 1234, 5678
	}
	groups, _ := os.Getgroups()
	for _, group := range groups {
		if group != os.Getgid() {
			return os.Getuid(), group
		}
	}
	t.Skip("needs a second group")
	return 0, 0
}

func TestReplacementsAndCopiesKeepOwnerAndGroup(t *testing.T) {
	inFolder(t)
	user, group := otherOwners(t)
	must(t, os.Chown("plan.xlsx", user, group))
	must(t, os.WriteFile("earlier.xlsx", nil, 0o644))
	must(t, WriteBytes("plan.xlsx", []byte("new")))
	must(t, Copy("plan.xlsx", "earlier.xlsx"))
	must(t, Copy("plan.xlsx", "history.xlsx"))
	for _, name := range []string{"plan.xlsx", "earlier.xlsx", "history.xlsx"} {
		info, err := os.Stat(name)
		must(t, err)
		if u, g := ownersOf(info); u != user || g != group || info.Mode().Perm() != 0o640 {
			t.Errorf("%s is %d:%d %v, want %d:%d and 0640", name, u, g, info.Mode(), user, group)
		}
	}
}

func TestAnotherGroupGetsOnlyWhatEveryoneHas(t *testing.T) {
	for mode, want := range map[fs.FileMode]fs.FileMode{0o660: 0o600, 0o664: 0o644, 0o666: 0o666, 0o604: 0o604} {
		if got := withoutGroupRights(mode); got != want {
			t.Errorf("%o becomes %o, want %o", mode, got, want)
		}
	}
}

// aclWithReader lets the owner write and one other user read, in the kernel's format.
func aclWithReader(user uint32) []byte {
	const version, owner, named, group, mask, others, nobody = 2, 0x01, 0x02, 0x04, 0x10, 0x20, 1<<32 - 1
	acl := binary.LittleEndian.AppendUint32(nil, version)
	for _, entry := range [][3]uint32{
		{owner, 6, nobody}, {named, 4, user}, {group, 0, nobody}, {mask, 4, nobody}, {others, 0, nobody},
	} {
		acl = binary.LittleEndian.AppendUint32(acl, entry[0]|entry[1]<<16)
		acl = binary.LittleEndian.AppendUint32(acl, entry[2])
	}
	return acl
}

func TestReplacementHasTheOldACLAndNotTheFolders(t *testing.T) {
	inFolder(t)
	if err := unix.Setxattr(".", "system.posix_acl_default", aclWithReader(1111), 0); err != nil {
		t.Skip("needs access control lists:", err)
	}
	for _, want := range [][]byte{nil, aclWithReader(2222)} {
		if want != nil {
			must(t, unix.Setxattr("plan.xlsx", aclAttribute, want, 0))
		}
		must(t, WriteBytes("plan.xlsx", []byte("new")))
		got := make([]byte, 256)
		size, _ := unix.Getxattr("plan.xlsx", aclAttribute, got)
		if got = got[:max(0, size)]; !bytes.Equal(got, want) {
			t.Errorf("the list is %x, want %x", got, want)
		}
	}
}
