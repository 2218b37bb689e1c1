using Gf.Typed.Embedding;

namespace Gf.Typed.Cli;

/// <summary>gft analyze charges.</summary>
internal sealed class ChargesCommand : AnalyzeCommand
{
    private readonly Option<bool> fill = new("--fill")
    {
        Description = "First move the chemical potential until the bands hold their electrons.",
    };

    public ChargesCommand()
        : base("charges", "The density matrices of the correlated shells, and the partial charges of all shells; by default at beta 40.") =>
        AddFlags(fill);

    protected override Report Run(ParseResult call)
    {
        if (Plots(call))
            throw new Refusal("charges have no plot.");
        CorrelatedBands<Matsubara<Fermion>> lattice = OnMatsubaraAxis(call, Source(call).Bands);
        lattice = call.GetValue(fill) ? Refusal.Unless(lattice.AtFilling()) : lattice;
        ProjectedBands bands = lattice.Bands;
        (string Kind, LocalShell Shell, Blocks<Matrix> Density)[] all =
        [
            .. lattice.DensityMatrices().Select((n, s) => ("correlated", bands.CorrelatedShells[s], n)),
            .. bands.PartialShells.IsEmpty
                ? []
                : Refusal.Unless(lattice.PartialCharges()).Select((n, s) => ("partial", bands.PartialShells[s], n)),
        ];
        double Charge(Blocks<Matrix> density) => density.Values.Sum(n => n.Trace().Real);
        JsonArray Json(string kind) => Report.List(all.Where(one => one.Kind == kind), one => new JsonObject
        {
            ["atom"] = one.Shell.Atom,
            ["l"] = one.Shell.L,
            ["charge"] = Charge(one.Density),
            ["density"] = Report.ByBlock(one.Density, Report.Rows),
        });
        if (OutputOf(call) is { } file)
            Refusal.Unless(
                GfFile.NamesArchive(file)
                    ? Archive.Write(
                        file,
                        "/charges",
                        all.GroupBy(one => one.Kind)
                            .ToDictionary(
                                kind => kind.Key,
                                kind => (object)kind.Select(one => one.Density.ToDictionary(n => n.Name, n => n.Value))
                            )
                            .Append(new KeyValuePair<string, object>("version", 1))
                            .ToDictionary(),
                        Forces(call)
                    )
                    : TextTable.Write(
                        file,
                        ["partial", "atom", "l", "charge"],
                        all.Select(one => new[] { one.Kind == "partial" ? 1 : 0, one.Shell.Atom, one.Shell.L, Charge(one.Density) })
                    )
            );
        double electrons = lattice.Electrons();
        ImmutableArray<SolverBasis> bases = Stored(call)?.SolverBases ?? [];
        Blocks<(ImmutableArray<string> Names, Matrix Density)> InSolver(SolverBasis basis, int impurity) =>
            basis.Blocks.Zip(basis.ToSolver(all[bands.ImpurityOf.IndexOf(impurity)].Density), (block, n) => (block.IndexNames, n));
        return Reported(
            lattice,
            new(
                ["shell", "atom", "l", "charge", .. bands.Spins],
                all.Select(one =>
                    (string?[])
                        [
                            one.Kind,
                            $"{one.Shell.Atom}",
                            $"{one.Shell.L}",
                            $"{Charge(one.Density):F6}",
                            .. one.Density.Values.Select(n =>
                                string.Join(' ', Enumerable.Range(0, n.Rows).Select(a => $"{n[a, a].Real:F4}"))
                            ),
                        ]
                ),
                $"{electrons:F6} electrons in the bands at beta {lattice.Mesh.Beta}, which are to hold {bands.Electrons:F6}"
            ),
            () =>
                new()
                {
                    ["electrons"] = electrons,
                    ["correlated"] = Json("correlated"),
                    ["partial"] = Json("partial"),
                    ["solverBlocks"] = Report.List(bases.Select(InSolver), blocks =>
                        Report.ByBlock(blocks, block => new JsonObject
                        {
                            ["indices"] = Report.List(block.Names, name => name),
                            ["density"] = Report.Rows(block.Density),
                        })
                    ),
                }
        );
    }
}
