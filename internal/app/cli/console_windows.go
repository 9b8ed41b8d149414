package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
	"golang.org/x/term"
)

// ownsConsole reports whether the window was opened for the program, as after a double click or a dropped file.
func ownsConsole() bool {
	return aloneInConsole() && term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stderr.Fd()))
}

// holdConsole waits for Enter if the window would vanish with the program.
func holdConsole(w io.Writer) {
	if !ownsConsole() {
		return
	}
	fmt.Fprint(w, "\nPress Enter to close this window.")
	_, _ = bufio.NewReader(os.Stdin).ReadString('\n')
}

// aloneInConsole reports whether no other process, such as a command prompt, shares the console.
func aloneInConsole() bool {
	list := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetConsoleProcessList")
	if list.Find() != nil {
		return false
	}
	var processes [2]uint32
	count, _, _ := list.Call(uintptr(unsafe.Pointer(&processes[0])), uintptr(len(processes)))
	return count == 1
}

// asTyped returns the arguments as their author meant them.
func asTyped(args []string) []string {
	return fixWindowsQuotes(args, windows.UTF16PtrToString(windows.GetCommandLine()))
}
