"""Give a new file the owner, permissions and extended attributes of the file that it replaces."""

import os
import stat
import struct
from contextlib import suppress

from wordseg_lm.errors import InputError

# Linux keeps a POSIX access control list in this attribute: a version, and then entries in order of tag.
_ACCESS_LIST = "system.posix_acl_access"
_VERSION_SIZE, _ENTRY = 4, struct.Struct("<HHI")  # an entry is a tag, permission bits, and a user or group
_OWNER, _NAMED_USER, _OWNING_GROUP, _NAMED_GROUP, _MASK, _OTHERS = 1, 2, 4, 8, 16, 32
_NO_ID = 0xFFFFFFFF


def _for_new_owner(access_list: bytes, old: os.stat_result, new: os.stat_result) -> bytes:
    """Return an access list under which all keep their rights, though the owner or the group is another."""
    rights = {(tag, who): bits for tag, bits, who in _ENTRY.iter_unpack(access_list[_VERSION_SIZE:])}
    # The mask may have to grow, so each entry that it limits is first cut down to it.
    mask = rights.pop((_MASK, _NO_ID), 0o7)
    rights = {key: bits if key[0] in (_OWNER, _OTHERS) else bits & mask for key, bits in rights.items()}
    if new.st_uid != old.st_uid:
        rights[_NAMED_USER, old.st_uid] = rights[_OWNER, _NO_ID]
        mask |= rights[_OWNER, _NO_ID]
    if new.st_gid != old.st_gid:
        old_group = _NAMED_GROUP, old.st_gid
        rights[old_group] = rights.get(old_group, 0) | rights[_OWNING_GROUP, _NO_ID]
        rights[_OWNING_GROUP, _NO_ID] &= rights[_OTHERS, _NO_ID]
    rights[_MASK, _NO_ID] = mask
    entries = (_ENTRY.pack(tag, bits, who) for (tag, who), bits in sorted(rights.items()))
    return access_list[:_VERSION_SIZE] + b"".join(entries)


def _copy_attributes(original: str, path: str, names: list[str]) -> None:
    old, new = os.stat(original), os.stat(path)
    for name in names:
        try:
            value = os.getxattr(original, name)
            if name == _ACCESS_LIST and (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
                value = _for_new_owner(value, old, new)
            os.setxattr(path, name, value)
        except OSError as error:
            if not name.startswith(("security.", "trusted.")):  # which only the system may set
                raise InputError(
                    f"{original}: its attribute {name} cannot be kept ({error.strerror}); "
                    "write to another path"
                ) from None


def copy_access(original: str, path: str) -> None:
    """Copy the permissions and attributes, and the owner and group if we may. No other group gains by it."""
    old = os.stat(original)
    if hasattr(os, "chown"):
        for owner in (old.st_uid, -1):
            with suppress(OSError):
                os.chown(path, owner, old.st_gid)
                break
    attributes = list[str]()
    if hasattr(os, "listxattr"):
        with suppress(OSError):
            attributes = os.listxattr(original)
            os.removexattr(path, _ACCESS_LIST)  # which the new file may have inherited from its folder
    _copy_attributes(original, path, attributes)
    mode, new = stat.S_IMODE(old.st_mode), os.stat(path)
    if _ACCESS_LIST in attributes:  # the group's bits are then the list's mask, which has just been set
        mode = mode & ~stat.S_IRWXG | new.st_mode & stat.S_IRWXG
    elif new.st_gid != old.st_gid:
        mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    os.chmod(path, mode)
