#!/bin/bash
# Process 1 of the User-Mode Linux guest. Its root is the host's, read-only; /run/share is the folder that the
# kernel command line names as "share".
set -e
export PATH=/usr/sbin:/usr/bin:/sbin:/bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t tmpfs tmpfs /run
mkdir /run/share
mount -t hostfs -o "${share:?}" hostfs /run/share

modules=/usr/lib/uml/modules/$(uname -r)/kernel
insmod "$modules/lib/crc-ccitt.ko"
insmod "$modules/net/ipv6/ipv6.ko" disable_ipv6=1

exec <>/dev/tty1 >&0
stty raw -echo
exec bash /run/share/serve.sh /run/share
