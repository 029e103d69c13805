# SPDX-License-Identifier: GPL-2.0
"""A whole Debian on a disk image, of this machine's release, with systemd, udev and an initramfs.

It can be booted, and entered as a chroot, where compiling is many times quicker than in QEMU.
"""

import os
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path

from rig import debian, host, kernels
from rig.architectures import ARCHITECTURES
from rig.console import Console

ARCHITECTURE = ARCHITECTURES["amd64"]
_PACKAGES = ("systemd-sysv", "udev", "dbus", "kmod", "initramfs-tools", "zstd", "sudo", "make")
_SIZE = "8G"
_BOOT_SECONDS = 900
_AS_ROOT = ["sudo", "--preserve-env=http_proxy,https_proxy"] if os.geteuid() else []

# Runs /rig/command once the system is up, and reports to rig/console.py as tools/rig/init does.
_PREPARE = r"""
echo debian > /etc/hostname
echo '127.0.0.1 localhost debian' > /etc/hosts
echo '/dev/vda / ext4 defaults 0 0' > /etc/fstab
echo MODULES=list > /etc/initramfs-tools/conf.d/rig
printf '%s\n' virtio_pci virtio_blk crc32c_generic ext4 >> /etc/initramfs-tools/modules
echo force-unsafe-io > /etc/dpkg/dpkg.cfg.d/rig
printf '#!/bin/sh\nexit 101\n' > /usr/sbin/policy-rc.d
useradd --create-home --groups sudo,video owner
echo 'owner ALL=(ALL) NOPASSWD: ALL' > /etc/sudoers.d/owner
mkdir /rig /out
cat > /rig/run <<'END'
#!/bin/sh
export SYSTEMD_COLORS=0 SYSTEMD_PAGER=cat
stty -opost -echo
systemctl is-system-running --wait > /dev/null
echo '@@rig start'
sh -ex /rig/command < /dev/null
echo "@@rig exit $? $(cat /proc/sys/kernel/tainted)"
stty echo
systemctl poweroff
END
cat > /etc/systemd/system/rig.service <<'END'
[Service]
ExecStart=/rig/run
StandardOutput=tty
TTYPath=/dev/ttyS0
[Install]
WantedBy=multi-user.target
END
chmod +x /rig/run /usr/sbin/policy-rc.d
systemctl enable rig.service
systemctl mask serial-getty@ttyS0.service apt-daily.timer apt-daily-upgrade.timer
"""


def oldest_and_newest_kernel() -> tuple[str, str]:
    headers = debian.Archive(ARCHITECTURE.name).search(
        r"^linux-headers-[0-9]+\.[0-9]+\.[0-9+deb.-]+-amd64$")
    releases = sorted((name.removeprefix("linux-headers-") for name in headers),
                      key=lambda name: [int(part) for part in re.findall(r"\d+", name)])
    if len(releases) < 2:
        raise kernels.NotInThisRelease("this machine's apt sources have no second kernel")
    return releases[0], releases[-1]


class DebianSystem:
    def __init__(self, scratch: Path, release: str) -> None:
        """A fresh system that has that kernel, and neither its headers nor a compiler."""
        host.install_packages("mmdebstrap", "e2fsprogs", "mount", ARCHITECTURE.qemu_package)
        self._scratch = scratch
        self._disk = host.CACHE / "userspace/debian-system.img"
        self.release = release
        """The kernel that boots, and that a chroot takes for the running one."""
        host.cached(self._disk, host.digest(_PACKAGES, _PREPARE, release), self._install)
        host.run("cp", "--sparse=always", self._disk, scratch / "disk.img")
        self._disk = scratch / "disk.img"

    def _install(self) -> None:
        host.progress("Installing a Debian system, once")
        sources = host.run("apt-get", "indextargets", "--format",
                           "deb $(REPO_URI) $(RELEASE) $(COMPONENT)", "Origin: Debian",
                           "Identifier: Packages").splitlines()
        self._disk.unlink(missing_ok=True)
        host.run("mkfs.ext4", "-q", self._disk, _SIZE)
        self._mounted('rmdir "$root/lost+found"; suite=$1; shift; mmdebstrap --variant=apt '
                      f'--include={",".join(_PACKAGES)} "$suite" "$root" "$@"',
                      [sources[0].split()[2], *sources])
        self.chroot(f"{_PREPARE}\napt-get update\n"
                    f"apt-get -y install --no-install-recommends linux-image-{self.release}")

    def _mounted(self, script: str, arguments: Sequence[str] = ()) -> str:
        """The disk is at $root, in a mount namespace that ends with the script."""
        root = self._scratch / "root"
        root.mkdir(exist_ok=True)
        return host.run(*_AS_ROOT, "unshare", "--mount", "--propagation", "private", "sh", "-ec",
                        f'root=$1; mount -o loop "$0" "$root"; shift; {script}',
                        self._disk, root, *arguments)

    def chroot(self, script: str) -> str:
        """Runs as root, with the scratch folder at /mnt. Downloads are kept for the next run."""
        downloads = host.CACHE / "userspace/debian-system-downloads"
        downloads.mkdir(exist_ok=True)
        uname = self._scratch / "uname"
        uname.write_text('#!/bin/sh\n/run/uname "$@" | '
                         f'sed s/{os.uname().release}/{self.release}/\n')
        uname.chmod(0o755)
        return self._mounted("""
            cp "$root/usr/bin/uname" "$root/run/uname"
            mount --bind "$2/uname" "$root/usr/bin/uname"
            mount --bind "$2" "$root/mnt"
            mount --bind "$3" "$root/var/cache/apt/archives"
            mount --rbind /dev "$root/dev"
            mount -t proc proc "$root/proc"
            env -i PATH=/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive \\
                http_proxy="${http_proxy:-}" chroot "$root" sh -exc "$1" """,
                             [script, str(self._scratch), str(downloads)])

    def boot(self, command: str, append: str = "") -> str:
        """Starts the system, runs the command as root and shuts it down. /out is then copied."""
        (self._scratch / "command").write_text(command)
        self.chroot(f"""cp /mnt/command /rig
            install -m 644 /boot/vmlinuz-{self.release} /mnt/kernel
            install -m 644 /boot/initrd.img-{self.release} /mnt/initrd""")
        done = subprocess.run(
            [*ARCHITECTURE.qemu, "-nodefaults", "-display", "none", "-no-reboot", "-m", "1024",
             "-serial", "stdio", "-kernel", self._scratch / "kernel",
             "-initrd", self._scratch / "initrd",
             "-drive", f"if=virtio,format=raw,cache=unsafe,file={self._disk}", "-append",
             "root=/dev/vda console=ttyS0 console_msg_format=syslog printk.time=1 panic=-1 "
             f"oops=panic cryptomgr.notests systemd.show_status=0 {append}"],
            stdin=subprocess.DEVNULL, capture_output=True, timeout=_BOOT_SECONDS)
        console = Console(lambda _: None, lambda _: None)
        for line in re.findall(".*\n", done.stdout.decode(errors="replace")):
            console.feed(line)
        output = "".join(console.output)
        if console.kernel_trouble() or console.status != 0:
            log = console.kernel_trouble() or "\n".join(console.kernel_log[-20:])
            raise host.RigError(f"{log}\n{output}\nexit status {console.status}")
        self.chroot("cp -R --no-preserve=mode /out/. /mnt")
        return output
