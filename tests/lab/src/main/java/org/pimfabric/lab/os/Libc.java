package org.pimfabric.lab.os;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;

/** The system calls that the lab makes, on 64-bit Linux. */
interface Libc extends Library {
    Libc C = Native.load("c", Libc.class);

    /** O_CLOEXEC and SOCK_CLOEXEC. */
    int CLOSE_ON_EXEC = 0x80000;

    int open(String path, int flags) throws LastErrorException;

    int close(int fd) throws LastErrorException;

    int setns(int fd, int type) throws LastErrorException;

    int socket(int domain, int type, int protocol) throws LastErrorException;

    int bind(int fd, byte[] address, int length) throws LastErrorException;

    int setsockopt(int fd, int level, int option, byte[] value, int length) throws LastErrorException;

    long sendto(int fd, byte[] data, long length, int flags, byte[] address, int addressLength)
            throws LastErrorException;

    long recv(int fd, byte[] data, long length, int flags);

    int shutdown(int fd, int how);
}
