namespace Gf.Typed.IO;

/// <summary>What a column of a table holds. Each member gives its word in <see cref="ColumnRoles.Parse"/>.</summary>
public enum ColumnRole
{
    /// <summary><c>w</c>: a Matsubara or a real frequency.</summary>
    Frequency,

    /// <summary><c>n</c>: the index of a Matsubara frequency.</summary>
    Index,

    /// <summary><c>tau</c>: an imaginary time, or a real one if the axis is said to be so.</summary>
    Time,

    /// <summary><c>x</c>: an imaginary time divided by beta.</summary>
    TimeOverBeta,

    /// <summary><c>slice</c>: the number of an imaginary time on an even mesh.</summary>
    Slice,

    /// <summary><c>l</c>: the order of a Legendre coefficient.</summary>
    LegendreOrder,

    /// <summary><c>flavour</c>: a number that is the same in all rows of one function.</summary>
    Flavour,

    /// <summary><c>re</c>: a real value, or a real part.</summary>
    Real,

    /// <summary><c>im</c>: an imaginary part.</summary>
    Imaginary,

    /// <summary><c>err</c>: the error bar of the value before it. Several in a row belong to as many values before them.</summary>
    Error,

    /// <summary><c>skip</c>: a column to leave out.</summary>
    Skip,
}
