"""A no from topology: the winding number, in higher dimensions.

Call a set of nodes with a common neighbor a *face*. The faces form the neighborhood
complex of Lovász ("Kneser's conjecture, chromatic number, and homotopy", 1978). With
k colors, no face shows all of them, so a coloring maps the faces onto the boundary of
a simplex, a sphere. One move changes that map only by a homotopy. So over any cycle of
faces with k - 1 nodes, the signed count of those that show one fixed set of k - 1
colors, the *degree* of the map, never changes.

That explains graphs like Mycielski's at their chromatic number, where swapping two
colors flips the sign although no node is frozen. `pairing` sets aside nearly all
faces without listing them, and `engine` looks for a cycle among the rest.
"""
