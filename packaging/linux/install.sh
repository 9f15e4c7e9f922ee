#!/bin/sh
# Adds ITLP Desktop to this user's menu and commands, and lets it open .itlp files.
# The application stays in this folder. After moving the folder, run this again.
set -eu

here=$(cd "$(dirname "$0")" && pwd -P)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/itlp-desktop.desktop
type=$data/mime/packages/itlp-desktop.xml
svg=$data/icons/hicolor/scalable/apps/itlp-desktop.svg
png=$data/icons/hicolor/256x256/apps/itlp-desktop.png
link=$HOME/.local/bin/itlp

# pip and pipx put a command of the same name there, which is not ours to touch.
link_is_ours() {
    case $(readlink "$link") in
    */bin/itlp) [ "$(readlink "$link")" = "$here/itlp" ] ;;
    */itlp) ;;
    *) return 1 ;;
    esac
}

put() {
    mkdir -p "$(dirname "$2")"
    cat "$here/desktop/$1" >"$2"
}

install() {
    put itlp-desktop.xml "$type"
    put itlp-desktop.svg "$svg"
    put itlp-desktop.png "$png"
    mkdir -p "$(dirname "$entry")" "$(dirname "$link")"
    # A desktop entry escapes once for the command's quotes, and again for the file's own syntax.
    program=$(printf '%s' "$here/itlp" | sed -e 's/["`$\\]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
    {
        grep -v '^Exec=' "$here/desktop/itlp-desktop.desktop"
        printf 'Exec="%s" open %%f\n' "$program"
    } >"$entry"
    if link_is_ours || { [ ! -e "$link" ] && [ ! -L "$link" ]; }; then
        ln -sf "$here/itlp" "$link"
    else
        echo "$link is another program, and was left as it is."
    fi
    echo "ITLP Desktop is in your menu, and opens .itlp files. Keep the folder $here."
}

uninstall() {
    rm -f "$entry" "$type" "$svg" "$png"
    if link_is_ours; then rm "$link"; fi
    echo "ITLP Desktop is out of your menu. You can now delete the folder $here."
}

case ${1:-} in
"") install ;;
--uninstall) uninstall ;;
*)
    echo "Usage: $0 [--uninstall]" >&2
    exit 2
    ;;
esac

# Not every system has these tools, and a desktop without them reads the folders itself.
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
