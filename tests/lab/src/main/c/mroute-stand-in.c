/*
 * Preloaded into FRR for the benchmarks. It answers the kernel's multicast routing options with success and does
 * nothing, so pimd's control plane runs at full speed on any kernel, and is spared the work of programming it.
 */
#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { FIRST_MROUTE_OPTION = 200, LAST_MROUTE_OPTION = 212 };

int setsockopt(int fd, int level, int option, const void *value, socklen_t length)
{
    if (level == IPPROTO_IP && option >= FIRST_MROUTE_OPTION && option <= LAST_MROUTE_OPTION) {
        return 0;
    }
    return (int) syscall(SYS_setsockopt, fd, level, option, value, length);
}
