// hold HOW FILE COMMAND runs a command while the file is open as another program would have it.
#include <process.h>
#include <stdio.h>
#include <string.h>
#include <windows.h>

static const struct {
    const char *how;
    DWORD access, share;
} holders[] = {
    {"excel", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ},
    {"onedrive", GENERIC_READ | GENERIC_WRITE | DELETE, FILE_SHARE_READ},
    {"viewer", GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE},
    {"copier", GENERIC_WRITE, 0},
};

int main(int argc, char **argv) {
    for (size_t i = 0; argc > 3 && i < ARRAYSIZE(holders); i++) {
        if (strcmp(argv[1], holders[i].how) == 0 &&
            CreateFileA(argv[2], holders[i].access, holders[i].share, NULL, OPEN_EXISTING, 0, NULL) !=
                INVALID_HANDLE_VALUE) {
            return (int)_spawnv(_P_WAIT, argv[3], (const char *const *)argv + 3);
        }
    }
    fputs("hold: cannot hold the file\n", stderr);
    return 99;
}
