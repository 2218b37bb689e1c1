namespace Gf.Typed.Cli;

/// <summary>One real function of the energy from a table: a density of states, or a default model.</summary>
/// <param name="Values">The function.</param>
/// <param name="ReadAs">How the table was read; null for an archive.</param>
internal sealed record DensityTable(Gf<RealFrequency> Values, string? ReadAs)
{
    /// <param name="file">The file.</param>
    /// <param name="what">What it holds, as in "a density of states".</param>
    /// <param name="remedy">How the user can choose one of several columns.</param>
    /// <param name="hints">The hints of the flags.</param>
    /// <param name="block">The column that a flag chose.</param>
    public static DensityTable Read(string file, string what, string remedy, AxisHints hints, string? block = null)
    {
        ImmutableArray<StoredFunction> all = Refusal.Unless(GfFile.ReadStored(file, null, block, hints with { Axis = Axis.RealFrequency }));
        if (all is not [{ Function: Gf<RealFrequency> { Rows: 1, Columns: 1 } values } only] || !values.Equals(values.Adjoint()))
        {
            string found = all[0].ReadAs is { } readAs ? $", and this reads as {readAs}" : "";
            throw new Refusal($"{file}: {what} is one real column after that of the energies{found}. {remedy}");
        }
        string?[] clauses =
        [
            only.ReadAs,
            block is null ? null : $"the block {block} is used",
            only.Errors is null ? null : "the error bars are not used",
        ];
        return new(values, only.ReadAs is null ? null : string.Join("; ", clauses.OfType<string>()));
    }
}
