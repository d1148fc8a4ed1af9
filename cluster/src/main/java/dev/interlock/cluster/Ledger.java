package dev.interlock.cluster;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An allocator's directory as one listing showed it, with our own writes since. All that matters is in the names of
 * the children, so that it is read at one instant, together with the version.
 */
final class Ledger {
    static final String MEMBERS = "members";

    private static final String HOLDS = "holds";
    private static final String WAITS = "waits";

    /** A claim that holds something. One that holds nothing can always finish last, so others need not know of it. */
    record Row(String owner, Amounts maximum, Amounts held) {}

    /** A session's place in line for claims on some types. Places are ordered by number, and then by name. */
    record Marker(String owner, long place, long types) {
        static final Comparator<Marker> ORDER = Comparator.comparingLong(Marker::place)
                .thenComparing(Marker::owner)
                .thenComparingLong(Marker::types);

        String node() {
            return owner + '_' + WAITS + '_' + place + '_' + Long.toHexString(types);
        }
    }

    final int version;

    /** The rows of the other sessions. */
    final List<Row> rows = new ArrayList<>();

    /** Everybody's, in order. */
    final List<Marker> markers = new ArrayList<>();

    /** The names of our own rows and markers. */
    final Set<String> ownNodes = new HashSet<>();

    private final String owner;
    private final long changedAt;

    Ledger(String owner, Znodes.Listing listing) {
        this.owner = owner;
        this.version = listing.version();
        this.changedAt = listing.changedAt();
        for (String child : listing.children()) {
            try {
                read(child);
            } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
                throw new IllegalStateException("the node \"" + Layout.shorten(child) + "\" is not an allocator's", e);
            }
        }
        markers.sort(Marker.ORDER);
    }

    private void read(String child) {
        if (child.equals(MEMBERS)) {
            return;
        }
        String[] parts = child.split("_", -1);
        boolean ours = parts[0].equals(owner);
        if (ours) {
            ownNodes.add(child);
        }
        if (parts[1].equals(WAITS)) {
            markers.add(new Marker(parts[0], Long.parseLong(parts[2]), Long.parseUnsignedLong(parts[3], 16)));
        } else if (!ours) {
            for (String row : parts[2].split(";", -1)) {
                String[] halves = row.split(":", -1);
                rows.add(new Row(parts[0], Amounts.parse(halves[0]), Amounts.parse(halves[1])));
            }
        }
    }

    /** The name of the node for a session's rows, of which there is at least one. */
    static String node(String owner, Collection<Row> rows) {
        return rows.stream()
                .map(row -> row.maximum + ":" + row.held)
                .sorted()
                .collect(Collectors.joining(";", owner + '_' + HOLDS + '_', ""));
    }

    boolean showsOwnRows() {
        return ownNodes.stream().anyMatch(node -> node.startsWith(owner + '_' + HOLDS));
    }

    /** Takes in a write of ours that has replaced our nodes by these. */
    void amend(Set<String> nodes) {
        ownNodes.clear();
        markers.removeIf(marker -> marker.owner.equals(owner));
        nodes.forEach(this::read);
        markers.sort(Marker.ORDER);
    }

    @Nullable
    Marker ownMarker(long types) {
        return markers.stream()
                .filter(marker -> marker.types == types && marker.owner.equals(owner))
                .findFirst()
                .orElse(null);
    }

    /** A marker behind all that there are. Transaction ids have 64 bits, unlike ZooKeeper's sequence numbers. */
    Marker newMarker(long types) {
        long last = markers.isEmpty() ? 0 : markers.get(markers.size() - 1).place;
        return new Marker(owner, Math.max(last + 1, changedAt), types);
    }

    /** The nearest {@linkplain Race racer} that is ahead of ours, or of a newcomer. */
    @Nullable
    Marker racerAhead() {
        Marker nearest = null;
        for (Marker marker : markers) {
            if (marker.types == Race.NO_TYPES) {
                if (marker.owner.equals(owner)) {
                    break;
                }
                nearest = marker;
            }
        }
        return nearest;
    }

    /** The nearest marker for any of the types that is ahead of the given place, or of a newcomer. */
    @Nullable
    Marker ahead(long types, @Nullable Marker place) {
        for (int i = markers.size() - 1; i >= 0; i--) {
            Marker marker = markers.get(i);
            boolean same = marker.types == types && marker.owner.equals(owner);
            if ((marker.types & types) != 0 && !same && (place == null || Marker.ORDER.compare(marker, place) < 0)) {
                return marker;
            }
        }
        return null;
    }
}
