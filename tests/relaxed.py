"""The coupled problem done the plain way, sharing no code with pgnb: two-dimensional quadratic elements from
scikit-fem, a sparse solve of each part, and a relaxed iteration on the pressure of the nominal oil."""

import numpy as np
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementQuad2, ElementVector, FacetBasis, LinearForm, MeshQuad


class Part:
    def __init__(self, radii, along, material, wall):
        e, nu = material
        mu, lam = e / (2 + 2 * nu), e * nu / ((1 + nu) * (1 - 2 * nu))

        def strains(u, r):
            return u.grad[0][0], u[0] / r, u.grad[1][1], u.grad[0][1] + u.grad[1][0]

        @BilinearForm
        def energy(u, v, w):
            a, b = strains(u, w.x[0]), strains(v, w.x[0])
            normal = a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
            return (lam * sum(a[:3]) * sum(b[:3]) + 2 * mu * normal + mu * a[3] * b[3]) * w.x[0]

        mesh, element = MeshQuad.init_tensor(radii, along), ElementVector(ElementQuad2())
        self.basis, self.surface = Basis(mesh, element, intorder=4), FacetBasis(mesh, element, intorder=6)
        radial, axial = self.basis.split_indices()
        r, z = self.basis.doflocs
        held = np.concatenate([radial[r[radial] < 1e-12], axial[z[axial] > along[-1] - 1e-12]])
        self.free = np.setdiff1d(np.arange(self.basis.N), held)
        self.stiffness = energy.assemble(self.basis)[self.free][:, self.free].tocsc()
        self.wall = radial[np.abs(r[radial] - wall) < 1e-12]
        self.wall = self.wall[np.argsort(z[self.wall])]
        self.factors = None

    def moved(self, pressure, x, again):
        """The wall's displacement at x, under `pressure(r, z, normal)` on the whole surface."""
        form = LinearForm(lambda v, w: -pressure(*w.x, w.n) * (w.n[0] * v[0] + w.n[1] * v[1]) * w.x[0])
        if again or self.factors is None:
            self.factors = splu(self.stiffness)
        u = np.zeros(self.basis.N)
        u[self.free] = self.factors.solve(form.assemble(self.surface)[self.free])
        return np.interp(x, self.basis.doflocs[1, self.wall], u[self.wall])


class Relaxed:
    """Materials are pairs of E and ν. With `again`, every pass factorises both parts anew."""

    def __init__(self, radius, gap, outer_radius, length, piston, cylinder, seal_radius=None):
        self.radius, self.gap, self.outer, self.length = radius, gap, outer_radius, length
        self.seal = seal_radius or radius
        edges, crowded = length * (1 - np.cos(np.linspace(0, np.pi, 41))) / 2, np.linspace(0, 1, 9) ** 3
        self.x = np.interp(np.linspace(0, 40, 801), np.arange(41), edges)
        rod = np.concatenate([-4 * radius * crowded[:0:-1], edges, length + 4 * radius * crowded[1:]])
        self.piston = Part(radius * (1 - crowded[::-1]), rod, piston, radius)
        radii = np.union1d(radius + (outer_radius - radius) * np.linspace(0, 1, 13) ** 3, [self.seal])
        self.cylinder = Part(radii, edges, cylinder, radius)

    def solve(self, pressure, jacket_pressure=0.0, again=True, relaxation=0.3):
        """b₁, the fall rate, and the number of passes."""
        levels, x, r = np.linspace(0, pressure, 4001), self.x, self.radius
        density = 913 * (1 + 10 * levels / 1.5e9) ** 0.1
        potential = _integral(density / (21.6e-3 * (1 + 16.7e-9 * levels / 9) ** 9), levels)
        p = pressure * np.sqrt(1 - x / self.length)

        def on_piston(_, z, n):
            return np.where(n[1] < -0.5, pressure, (n[0] > 0.5) * np.interp(z, x, p))

        def on_cylinder(radii, z, n):
            face = (n[1] < -0.5) * (radii < self.seal) * pressure
            return face + (n[0] < -0.5) * np.interp(z, x, p) + (n[0] > 0.5) * jacket_pressure

        for passes in range(1, 500):
            piston, bore = self.piston.moved(on_piston, x, again), self.cylinder.moved(on_cylinder, x, again)
            resistance = _integral(np.maximum(self.gap + bore - piston, self.gap / 10) ** -3, x)
            change = np.interp(potential[-1] * (1 - resistance / resistance[-1]), potential, levels) - p
            if np.abs(change).max() < 1e-4 * pressure:
                strain = -np.trapezoid((1 + piston / r) * (1 + bore / r) - 1, p) / pressure
                return strain / pressure, potential[-1] / (6 * r * resistance[-1] * density[-1]), passes
            p = p + relaxation * change
        raise RuntimeError("The relaxed iteration did not converge.")


def _integral(y, x):
    return np.concatenate([[0], np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2)])
