using Gf.Typed.Continuation;
using LanguageExt;

namespace Gf.Typed.Cli;

/// <summary>One matrix function of the imaginary axis out of a file: a block, or a block at one k.</summary>
/// <param name="Stored">What it came from.</param>
/// <param name="Points">The other axis of a product mesh, if there is one.</param>
/// <param name="Position">Its place on that axis.</param>
/// <param name="Data">The function.</param>
/// <param name="Errors">Its error bars, if the file has any that can be used.</param>
internal sealed record ContinuationJob(StoredFunction Stored, IMesh? Points, int Position, Gf<IThermalMesh> Data, Gf<IThermalMesh>? Errors)
{
    /// <summary>-1 if the file holds a susceptibility, whose negative is continued.</summary>
    public int Sign { get; private init; } = 1;

    public string? Name => Points is null ? Stored.Block : $"{Stored.Block}{(Stored.Block is null ? "" : ".")}k{Position}";

    public static IEnumerable<ContinuationJob> Of(StoredFunction stored, string place)
    {
        IGf g = stored.Function;
        if (g.Rows != g.Columns || stored.TwoParticleShape is not null)
            throw new Refusal($"{place}: only square matrices can be continued.");
        (IMesh? points, IThermalMesh mesh, bool thermalFirst) = g.Mesh switch
        {
            IThermalMesh alone => ((IMesh?)null, alone, false),
            IProduct<IMesh, IThermalMesh> { First: not (IThermalMesh or IProduct<IMesh, IMesh>) } both => (both.First, both.Second, false),
            IProduct<IThermalMesh, IMesh> { Second: not (IThermalMesh or IProduct<IMesh, IMesh>) } both => (both.Second, both.First, true),
            _ => throw new Refusal($"{place}: continuation takes data on one imaginary axis, and this function is on {g.Mesh}."),
        };
        int count = points?.Size ?? 1;
        Gf<IThermalMesh> Slice(IGf f, int k) =>
            mesh.Tabulate(i =>
                Matrix.Create(f.Rows, f.Rows, (a, b) =>
                    f.Values[((thermalFirst ? i * count + k : k * mesh.Size + i) * f.Rows + a) * f.Rows + b]
                )
            );
        IGf? errors = mesh is IAxis or Legendre<Fermion> or Legendre<Boson> ? stored.Errors : null;
        return Enumerable
            .Range(0, count)
            .Select(k => new ContinuationJob(stored, points, k, Slice(g, k), errors is null ? null : Slice(errors, k)));
    }

    /// <summary>A bosonic function that only its negative makes causal is taken for a susceptibility.</summary>
    public static (ContinuationJob Job, Fin<Continued> Result)[] RunAll(
        ContinuationJob[] jobs,
        ContinuationMethod method,
        Noise? stated,
        bool selfEnergy
    )
    {
        (ContinuationJob Job, Fin<Continued> Result)[] All(ContinuationJob[] some) =>
            [.. some.Zip(method.Each(some, job => job.Run(method, stated, selfEnergy)))];
        (ContinuationJob Job, Fin<Continued> Result)[] runs = All(jobs);
        int[] doubtful =
        [
            .. Enumerable.Range(0, jobs.Length).Where(i => runs[i].Result.IsFail && jobs[i].Data.Mesh.Statistic == Statistic.Boson),
        ];
        foreach ((int i, var negated) in doubtful.Zip(All([.. doubtful.Select(i => jobs[i] with { Sign = -1 })])))
            runs[i] = negated.Result.IsSucc ? negated : runs[i];
        return runs;
    }

    private Fin<Continued> Run(ContinuationMethod method, Noise? stated, bool selfEnergy)
    {
        (Gf<IThermalMesh> g, Noise noise) = (
            Sign < 0 ? -Data : Data,
            stated ?? (Errors is null ? Noise.Estimated : Noise.ErrorBars(Errors))
        );
        return !selfEnergy
            ? g.Continue(method, noise)
            : g.Mesh switch
            {
                Matsubara<Fermion> mesh => mesh.WithValues(g.Values, g.Rows).AsSelfEnergy().Continue(method, noise),
                Matsubara<Boson> mesh => mesh.WithValues(g.Values, g.Rows).AsSelfEnergy().Continue(method, noise),
                ThinnedMatsubara<Fermion> mesh => mesh.WithValues(g.Values, g.Rows).AsSelfEnergy().Continue(method, noise),
                ThinnedMatsubara<Boson> mesh => mesh.WithValues(g.Values, g.Rows).AsSelfEnergy().Continue(method, noise),
                SparseMatsubara<Fermion> mesh => mesh.WithValues(g.Values, g.Rows).AsSelfEnergy().Continue(method, noise),
                SparseMatsubara<Boson> mesh => mesh.WithValues(g.Values, g.Rows).AsSelfEnergy().Continue(method, noise),
                _ => SelfEnergy.Of(0, g).Continue(method, noise),
            };
    }
}
