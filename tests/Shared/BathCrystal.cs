using Gf.Typed.Electronic;
using Gf.Typed.IO;

namespace Gf.Typed.Tests;

/// <summary>
/// A chain of two overlapping orbitals, whose self-energy is that of one bath level in each cell, so that all is known exactly.
/// It is real in some orbitals, and seen through the unitary <see cref="Gauge"/>.
/// </summary>
internal sealed class BathCrystal
{
    public const double Beta = 10,
        Mu = 0.15,
        BathLevel = 1.6;

    private readonly Matrix[] terms;

    public BathCrystal(Random random, bool complex = true)
    {
        Matrix Real(double size) => Matrix.Create(2, 2, (_, _) => size * (2 * random.NextDouble() - 1));
        Gauge = complex ? random.Unitary(2) : Matrix.Identity(2);
        terms = [1 + Real(0.1).HermitianPart(), Real(0.08), Matrix.Diagonal(-0.5, 0.6), Real(0.1), Real(0.1).HermitianPart(), Real(0.03)];
        Coupling = Gauge * Matrix.Of([0.2 + 0.1 * random.NextDouble()], [0.3]);
    }

    public static Chebyshev<Fermion> Basis { get; } = new(Beta, 40);

    public Matrix Gauge { get; }

    public Matrix Coupling { get; }

    public Matrix Overlap(double k) => Series(0, k);

    public Matrix Hamiltonian(double k) => Series(2, k);

    public Matrix Static(double k) => Series(4, k);

    public Matrix Fock(double k) => Hamiltonian(k) + Static(k);

    public PoleSum Sigma => new(Beta, [(BathLevel - Mu, Coupling * Coupling.Adjoint())]);

    /// <summary>From the eigenvectors of the orbitals together with the bath, by Math.NET.</summary>
    public PoleSum Green(double k)
    {
        (Matrix s, Matrix f) = (Overlap(k), Fock(k));
        var h = Matrix.Create(
            3,
            3,
            (i, j) =>
                i < 2 && j < 2 ? f[i, j]
                : i < 2 ? Coupling[i, 0]
                : j < 2 ? Complex.Conjugate(Coupling[j, 0])
                : BathLevel
        );
        var root = Matrix
            .Create(
                3,
                3,
                (i, j) =>
                    i < 2 && j < 2 ? s[i, j]
                    : i == j ? 1
                    : 0
            )
            .ToMathNet()
            .Cholesky()
            .Factor.Inverse();
        var states = (root * h.ToMathNet() * root.ConjugateTranspose()).Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Hermitian);
        var c = root.ConjugateTranspose() * states.EigenVectors;
        return new(
            Beta,
            [.. states.EigenValues.Select((e, n) => (e.Real - Mu, Matrix.Create(2, 2, (i, j) => c[i, n] * Complex.Conjugate(c[j, n]))))]
        );
    }

    public SpinChannel<TPoints> On<TPoints>(TPoints points)
        where TPoints : IMomentumMesh
    {
        Gf<TPoints> Table(Func<double, Matrix> f) => points.Tabulate(i => f(points.K(i).A));
        return new(Mu, Table(Overlap), Table(Hamiltonian), Table(Static), points.Stack(_ => Sigma.On(Basis.Times)));
    }

    /// <summary>The files of a restricted run of Green: a shifted mesh in an odd order, of which time reversal gives one half.</summary>
    public (string Simulation, string Input, string Grid) Save(TemporaryFolder folder, bool legacy = false)
    {
        (string simulation, string input, string grid) = (folder["sim.h5"], folder["input.h5"], folder["grid.h5"]);
        static void Put(string file, params (string Path, object Value)[] values) =>
            Array.ForEach(values, each => Archive.Write(file, each.Path, each.Value).ThrowIfFail());
        static NumberArray<Complex> Stack(IEnumerable<Matrix> all, params int[] shape) =>
            new([.. shape, 2, 2], [.. all.SelectMany(m => m.Elements.ToArray())]);

        double[] k = [-0.125, 0.375, 0.125, -0.375],
            stored = [k[1], k[2]],
            times = [0, .. Basis.Times.Points(), Beta],
            x = [.. Basis.Times.Points().Select(tau => 2 * tau / Beta - 1)];
        (int[] representatives, int[] irreducible, int[] reversed) = ([2, 1, 2, 1], [1, 2], [1, 0, 0, 1]);
        string[] names = legacy
            ? ["grid/k_mesh_scaled", "grid/index", "grid/ir_list", "grid/conj_list"]
            : ["symmetry/k/mesh_scaled", "symmetry/k/bz2ibz", "symmetry/k/ibz2bz", "symmetry/k/tr_conj"];
        Put(
            input,
            ("HF/S-k", Stack(k.Select(Overlap), 1, 4)),
            ("HF/H-k", Stack(k.Select(Hamiltonian), 1, 4)),
            ("Cell", """{"a": [[2, 0, 0], [0, 9, 0], [0, 0, 9]]}"""),
            ("mulliken/Zs", Enumerable.Repeat(1, 2)),
            ("mulliken/last_ao", Enumerable.Range(1, 2)),
            (names[0], new NumberArray<double>([4, 3], [.. k.SelectMany(a => new[] { a, 0, 0 })])),
            (names[1], representatives),
            (names[2], irreducible),
            (names[3], reversed)
        );
        if (!legacy)
            Put(
                input,
                (
                    "symmetry/k/k_sym_transform_ao",
                    Stack(reversed.Select(flag => flag == 1 ? Gauge * Gauge.Transpose() : Matrix.Identity(2)), 4)
                )
            );
        PoleSum[] green = [.. stored.Select(Green)];
        Put(
            simulation,
            ("iter", 3),
            ("iter3/mu", Mu),
            legacy ? ("iter3/Fock-k", Stack(stored.Select(Fock), 1, 2)) : ("iter3/Sigma1", Stack(stored.Select(Static), 1, 2)),
            ("iter3/G_tau/mesh", times),
            ("iter3/Selfenergy/mesh", times),
            ("iter3/G_tau/data", Stack(from tau in times from g in green select g.AtTime<Fermion>(tau), times.Length, 1, 2)),
            ("iter3/Selfenergy/data", Stack(from tau in times from g in green select Sigma.AtTime<Fermion>(tau), times.Length, 1, 2))
        );
        Put(
            grid,
            ("fermi/xgrid", x),
            ("fermi/ngrid", Basis.Frequencies.Points().Select(w => (int)Math.Round((w * Beta / Math.PI - 1) / 2))),
            ("fermi/u1l_pos", Enumerable.Repeat(1.0, Basis.Size)),
            (
                "fermi/uxl",
                new NumberArray<double>(
                    [x.Length, Basis.Size],
                    [.. from at in x from l in Enumerable.Range(0, Basis.Size) select Math.Cos(l * Math.Acos(at))]
                )
            )
        );
        return (simulation, input, grid);
    }

    private Matrix Series(int first, double k) =>
        Gauge
        * (terms[first] + 2 * (Complex.FromPolarCoordinates(1, 2 * Math.PI * k) * terms[first + 1]).HermitianPart())
        * Gauge.Adjoint();
}
