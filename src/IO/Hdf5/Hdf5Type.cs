using System.Text;

namespace Gf.Typed.IO;

/// <summary>What the elements of a dataset are.</summary>
internal enum Hdf5Content
{
    Other,
    Text,
    Bool,
    Integer,
    Real,
    Complex,
}

/// <summary>How a string ends. The first three are strings of fixed length, by their numbers in the specification.</summary>
internal enum Hdf5StringForm
{
    ZeroTerminated,
    ZeroPadded,
    SpacePadded,
    InGlobalHeap,
}

/// <summary>A datatype: what one element of a dataset or an attribute is.</summary>
/// <param name="Content">The kind of element.</param>
/// <param name="Size">The bytes of an element.</param>
/// <param name="Name">The type in words, for a refusal.</param>
internal sealed record Hdf5Type(Hdf5Content Content, int Size, string Name)
{
    /// <summary>The classes of the specification, by their numbers.</summary>
    private enum Class
    {
        Integer,
        Float,
        Time,
        String,
        Bitfield,
        Opaque,
        Compound,
        Reference,
        Enumeration,
        Sequence,
        Array,
        Complex,
    }

    /// <summary>The number, or each part of the complex number. Null if this is none that can be read.</summary>
    public Hdf5Number? Number { get; private init; }

    /// <summary>Null unless the element is a string.</summary>
    public Hdf5StringForm? StringForm { get; private init; }

    public static Hdf5Type Decoded(byte[] message) => Decoded(new Hdf5Fields(message), isPart: false);

    /// <summary>The string that one element holds or refers to.</summary>
    public string Text(ReadOnlySpan<byte> element, Hdf5GlobalHeap heap) =>
        StringForm switch
        {
            Hdf5StringForm.InGlobalHeap => heap.Text(element),
            Hdf5StringForm.ZeroTerminated when element.IndexOf((byte)0) is >= 0 and var end => Encoding.UTF8.GetString(element[..end]),
            Hdf5StringForm.SpacePadded => Encoding.UTF8.GetString(element.TrimEnd(" \0"u8)),
            _ => Encoding.UTF8.GetString(element.TrimEnd((byte)0)),
        };

    /// <summary>Of a type within another only a plain number is of use, so no deeper level is followed.</summary>
    private static Hdf5Type Decoded(Hdf5Fields fields, bool isPart)
    {
        (int version, int classNumber) = Math.DivRem(fields.Byte(), 16);
        int flags = (int)fields.Number(3);
        int size = (int)fields.Number(4);
        var kind = (Class)classNumber;
        if (version is < 1 or > 5 || kind > Class.Complex || size <= 0)
            throw new InvalidDataException("a datatype is of no known kind");

        Hdf5Type other = new(Hdf5Content.Other, size, $"{kind.ToString().ToLowerInvariant()} of {size} bytes");
        return kind switch
        {
            Class.Integer => other with { Content = Hdf5Content.Integer, Number = Hdf5Number.Integer(size, flags, fields) },
            Class.Float => Float(size, flags, fields),
            _ when isPart => other,
            Class.String when (flags & 15) <= 2 => other with { Content = Hdf5Content.Text, StringForm = (Hdf5StringForm)(flags & 15) },
            Class.Sequence when (flags & 15) == 1 && size == 16 => new(Hdf5Content.Text, size, "string")
            {
                StringForm = Hdf5StringForm.InGlobalHeap,
            },
            Class.Enumeration when Decoded(fields, isPart: true) is { Content: Hdf5Content.Integer } whole && whole.Size == size =>
                size == 1 ? whole with { Content = Hdf5Content.Bool } : whole,
            Class.Compound when (flags & 0xffff) == 2 => ComplexCompound(fields, version, size) ?? other,

            // The flags say that both parts are of one type, and are the real and the imaginary part.
            Class.Complex when (flags & 7) == 1 => ComplexOf(Decoded(fields, isPart: true), size) ?? other,
            _ => other,
        };
    }

    private static Hdf5Type Float(int size, int flags, Hdf5Fields fields)
    {
        Hdf5Number? number = Hdf5Number.Float(size, flags, fields);
        string name = $"float of {size} bytes" + (number is null ? " that is not IEEE's half, single or double" : "");
        return new(Hdf5Content.Real, size, name) { Number = number };
    }

    private static Hdf5Type? ComplexOf(Hdf5Type part, int size) =>
        part.Content == Hdf5Content.Real && size == 2 * part.Size
            ? new(Hdf5Content.Complex, size, $"complex {part.Name}") { Number = part.Number }
            : null;

    /// <summary>Null unless the two members are a real part and then an imaginary part, of one type and without a gap.</summary>
    private static Hdf5Type? ComplexCompound(Hdf5Fields fields, int version, int size)
    {
        Hdf5Type? Member(int place, params string[] names)
        {
            string name = fields.Name(alignment: version < 3 ? 8 : 1);
            long offset = fields.Number(version < 3 ? 4 : Hdf5Fields.WidthFor(size));
            bool isArray = version == 1 && fields.Bytes(28)[0] != 0;
            Hdf5Type type = Decoded(fields, isPart: true);
            return names.Contains(name, StringComparer.OrdinalIgnoreCase) && offset == place && !isArray ? type : null;
        }
        return Member(0, "r", "re", "real") is { Content: Hdf5Content.Real } real && Member(real.Size, "i", "im", "imag") == real
            ? ComplexOf(real, size)
            : null;
    }
}
