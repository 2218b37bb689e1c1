using Gf.Typed.Embedding;

namespace Gf.Typed.IO;

/// <summary>
/// The <c>deg_shells</c> of one impurity: groups of blocks for which v^H X v, or its transpose, is the same function. A group is a list of
/// names, for which v is 1, or a dictionary that gives each name v and whether to transpose.
/// </summary>
internal sealed class DegenerateBlocks
{
    private readonly Member[][] groups;

    public DegenerateBlocks(Hdf5Node? list, SolverBasis basis) =>
        groups = list is { IsGroup: true } ? [.. DftShells.Items(list, 0).Select(group => Members(group, basis).ToArray())] : [];

    /// <summary>The given blocks, and those that are missing but equal to one of them.</summary>
    public StoredBlock[] Completed(StoredBlock[] given)
    {
        List<StoredBlock> all = [.. given];
        foreach (Member[] group in groups)
        {
            if (Array.Find(group, member => all.Any(block => block.Name == member.Name)) is not { } known)
                continue;
            StoredBlock source = all.First(block => block.Name == known.Name);
            foreach (Member missing in group.Where(member => member.V.Rows == known.V.Rows && all.All(block => block.Name != member.Name)))
            {
                Gf<IMesh> common = StoredBlock.Open(source.Function).InBasis(known.V);
                Gf<IMesh> own = (known.Transposed == missing.Transposed ? common : common.Transpose()).InBasis(missing.V.Adjoint());
                bool isCopy = known.V.Equals(missing.V) && known.Transposed == missing.Transposed;
                all.Add(new(missing.Name, own, isCopy ? source.Errors : null));
            }
        }
        return [.. all];
    }

    /// <summary>Names that are no block are passed over, as older versions leave them behind when orbitals are picked.</summary>
    private static IEnumerable<Member> Members(Hdf5Node group, SolverBasis basis)
    {
        bool plain = TriqsLayout.IsList(group);
        foreach (Hdf5Node member in group.IsGroup ? group.Children : [])
        {
            string name = plain ? member.Text() : member.Name;
            if (!basis.Blocks.Names.Contains(name))
                continue;
            int size = basis.Blocks[name].IndexNames.Length;
            Hdf5Node[] pair = plain ? [] : DftShells.Items(member, 2);
            yield return plain
                ? new(name, Matrix.Identity(size), false)
                : new(name, DftShells.Square(pair[0], size), pair[1].Number() != 0);
        }
    }

    private sealed record Member(string Name, Matrix V, bool Transposed);
}
