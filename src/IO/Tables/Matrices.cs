namespace Gf.Typed.IO;

/// <summary>A matrix function from its elements.</summary>
internal static class Matrices
{
    /// <summary>The matrix of scalar functions on one mesh, which come row after row. Null is an element that vanishes.</summary>
    /// <param name="elements">
    /// The elements, of which at least one is given. The error bars are kept if all that are given have them.
    /// </param>
    /// <param name="rows">The number of rows.</param>
    public static StoredFunction Assembled(IReadOnlyList<StoredFunction?> elements, int rows)
    {
        StoredFunction first = elements.First(element => element is not null)!;
        IMesh mesh = first.Function.Mesh;
        if (elements.Count % rows != 0)
            throw new FileProblem($"{elements.Count} functions are not the elements of a matrix with {rows} rows.");
        IGf Whole(Func<StoredFunction, IGf> part)
        {
            var values = new Complex[checked(mesh.Size * elements.Count)];
            foreach ((int position, StoredFunction? element) in elements.Index().Where(each => each.Item is not null))
                for (int i = 0; i < mesh.Size; i++)
                    values[i * elements.Count + position] = part(element!).Values[i];
            return Untyped.Function(mesh, rows, elements.Count / rows, values);
        }
        bool haveErrors = elements.All(element => element is null or { Errors: not null });
        return new(Whole(element => element.Function), first.Path) { Errors = haveErrors ? Whole(element => element.Errors!) : null };
    }
}
