namespace Gf.Typed.IO;

/// <summary>
/// The groups of an archive of dft_tools, for one whose converter was given other names than the usual. Each is a path from the root. A
/// group that is named here must exist. One that is left null has its usual name, and lies beside <see cref="Input"/>.
/// </summary>
public sealed record DftGroups
{
    /// <summary>The bands and the correlated shells; usually <c>dft_input</c>.</summary>
    public string? Input { get; init; }

    /// <summary>The symmetries of the correlated shells; usually <c>dft_symmcorr_input</c>.</summary>
    public string? CorrelatedSymmetries { get; init; }

    /// <summary>The partial projectors; usually <c>dft_parproj_input</c>.</summary>
    public string? PartialProjectors { get; init; }

    /// <summary>The symmetries of the shells of the partial projectors; usually <c>dft_symmpar_input</c>.</summary>
    public string? PartialSymmetries { get; init; }

    /// <summary>The bands along a path; usually <c>dft_bands_input</c>.</summary>
    public string? Bands { get; init; }

    /// <summary>The velocities; usually <c>dft_transp_input</c>.</summary>
    public string? Transport { get; init; }

    /// <summary>The cell and the windows of bands; usually <c>dft_misc_input</c>.</summary>
    public string? Misc { get; init; }

    /// <summary>
    /// The middle of each usual name, by which model files and the command call the groups: input, symmcorr, parproj and so on.
    /// </summary>
    public static ImmutableArray<string> Keys { get; } = ["input", "symmcorr", "parproj", "symmpar", "bands", "transp", "misc"];

    /// <summary>The groups with the name that a function gives for each of <see cref="Keys"/>, or null for the usual one.</summary>
    public static DftGroups Of(Func<string, string?> nameOf) =>
        new()
        {
            Input = nameOf("input"),
            CorrelatedSymmetries = nameOf("symmcorr"),
            PartialProjectors = nameOf("parproj"),
            PartialSymmetries = nameOf("symmpar"),
            Bands = nameOf("bands"),
            Transport = nameOf("transp"),
            Misc = nameOf("misc"),
        };
}
