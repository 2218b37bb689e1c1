using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>
/// The role of every column of a table, from left to right. The k-th real part and the k-th imaginary part make the k-th function.
/// Without a column for the axis the rows are counted, which needs the axis and beta as hints.
/// </summary>
public sealed record ColumnRoles
{
    /// <summary>In the order of <see cref="ColumnRole"/>.</summary>
    private static readonly string[] Words = ["w", "n", "tau", "x", "slice", "l", "flavour", "re", "im", "err", "skip"];

    private ColumnRoles(ImmutableArray<ColumnRole> roles) => Roles = roles;

    /// <summary>One role for each column.</summary>
    public ImmutableArray<ColumnRole> Roles { get; }

    /// <summary>The position of the column of the axis, if there is one.</summary>
    internal int? AxisColumn => Roles.Index().Where(column => IsAxis(column.Item)).Select(column => (int?)column.Index).FirstOrDefault();

    /// <summary>These roles.</summary>
    /// <exception cref="ArgumentException">There are two axes or no value, or parts and error bars do not pair up.</exception>
    public static ColumnRoles Of(params IEnumerable<ColumnRole> roles) => Checked([.. roles]).OrThrow();

    /// <summary>The roles in a list such as <c>w,re,err,im,err</c>, or a failure that says what is wrong with the list.</summary>
    public static Fin<ColumnRoles> Parse(string list)
    {
        string[] words = list.ToLowerInvariant()
            .Replace("flavor", "flavour", StringComparison.Ordinal)
            .Split(',', StringSplitOptions.TrimEntries);
        return Array.Find(words, word => !Words.Contains(word)) is { } unknown
            ? new Failure(Cause.UnsuitableData, $"'{unknown}' is no role of a column. The roles are {string.Join(", ", Words)}.")
            : Checked([.. words.Select(word => (ColumnRole)Array.IndexOf(Words, word))]);
    }

    /// <inheritdoc/>
    public bool Equals(ColumnRoles? other) => other is not null && Roles.SequenceEqual(other.Roles);

    /// <inheritdoc/>
    public override int GetHashCode() => Roles.Aggregate(0, (hash, role) => HashCode.Combine(hash, role));

    /// <summary>The list that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Listed(Roles);

    internal static bool IsAxis(ColumnRole role) => role < ColumnRole.Flavour;

    internal static bool IsValue(ColumnRole role) => role is ColumnRole.Real or ColumnRole.Imaginary or ColumnRole.Error;

    internal static string Listed(IEnumerable<ColumnRole> roles) => string.Join(',', roles.Select(role => Words[(int)role]));

    private static Fin<ColumnRoles> Checked(ImmutableArray<ColumnRole> roles)
    {
        string? fault =
            !roles.All(Enum.IsDefined) ? "A role is not one of ColumnRole."
            : roles.Count(IsAxis) > 1 ? "Only one column can be the axis. Mark the other as skip."
            : !roles.Any(role => role is ColumnRole.Real or ColumnRole.Imaginary) ? "No column is re or im."
            : ValueLayout.Of([.. roles.Index().Where(column => IsValue(column.Item))]) is null
                ? "The columns do not pair up: re and im must be equally many, and each err must follow a value of its own."
            : null;
        return fault is null ? new ColumnRoles(roles) : new Failure(Cause.UnsuitableData, fault);
    }
}
