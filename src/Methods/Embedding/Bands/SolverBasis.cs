namespace Gf.Typed.Embedding;

/// <summary>One block of an impurity solver.</summary>
/// <param name="Spin">The spin of the shell that the block is part of: <c>up</c>, <c>down</c> or <c>ud</c>.</param>
/// <param name="Transformation">T, with a row for each index of the block and a column for each orbital of the shell.</param>
/// <param name="IndexNames">The name of each index of the block.</param>
public sealed record SolverBlock(string Spin, Matrix Transformation, ImmutableArray<string> IndexNames);

/// <summary>
/// The blocks in which a solver sees a shell, as in the <c>block_structure</c> of dft_tools: X_block = T X_spin T^H, and back
/// X_spin = sum of T^H X_block T over its blocks. The blocks may turn the orbitals, reorder them, and leave some out.
/// </summary>
public sealed class SolverBasis
{
    /// <summary>People type transformations with four digits, such as 0.7071.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>Creates the basis.</summary>
    /// <param name="spins">The number of orbitals of each spin of the shell.</param>
    /// <param name="blocks">The blocks of the solver.</param>
    /// <exception cref="ArgumentException">A block does not suit its spin, or the orbitals of a spin are not orthonormal.</exception>
    public SolverBasis(Blocks<int> spins, Blocks<SolverBlock> blocks)
    {
        (Spins, Blocks) = (spins, blocks);
        foreach ((string name, (string spin, Matrix t, ImmutableArray<string> indices)) in blocks)
            if (!spins.Names.Contains(spin) || t.Columns != spins[spin] || t.Rows != indices.Length)
                throw new ArgumentException(
                    $"The block {name} of spin {spin} has {indices.Length} indices and a {t.Shape} transformation, "
                        + $"and the shell has {BlockStructure.Sizes(spins)}."
                );
        foreach ((string name, SolverBlock block) in blocks)
            foreach ((string otherName, SolverBlock other) in blocks.Where(other => other.Value.Spin == block.Spin))
            {
                Matrix overlap = block.Transformation * other.Transformation.Adjoint();
                if ((name == otherName ? overlap - 1 : overlap).MaxNorm() > Tolerance)
                    throw new ArgumentException(
                        $"The transformation is not unitary: the orbitals of the block {name} are not orthonormal to those of {otherName}."
                    );
            }
    }

    /// <summary>The number of orbitals of each spin of the shell.</summary>
    public Blocks<int> Spins { get; }

    /// <summary>The blocks of the solver.</summary>
    public Blocks<SolverBlock> Blocks { get; }

    /// <summary>Whether the blocks mix the orbitals of the shell, and do not only pick among them.</summary>
    public bool MixesOrbitals => Blocks.Values.Any(block => block.Transformation.Data.Any(t => t != 0 && t != 1));

    /// <summary>The function of whole spins that has these blocks. It is zero on the orbitals that no block has.</summary>
    /// <exception cref="ArgumentException">The names or the sizes are not those of <see cref="Blocks"/>.</exception>
    public Blocks<Gf<TMesh>> ToShell<TMesh>(Blocks<Gf<TMesh>> blocks)
        where TMesh : IMesh => Summed(blocks, (g, t) => g.InBasis(t));

    /// <summary>The blocks of a function of whole spins. What lies between them is dropped.</summary>
    public Blocks<Gf<TMesh>> ToSolver<TMesh>(Blocks<Gf<TMesh>> spins)
        where TMesh : IMesh => Blocks.Map(block => spins[block.Spin].InBasis(block.Transformation.Adjoint()));

    /// <summary>The blocks of a matrix of whole spins, such as a density matrix. What lies between them is dropped.</summary>
    public Blocks<Matrix> ToSolver(Blocks<Matrix> spins) =>
        Blocks.Map(block => block.Transformation * spins[block.Spin] * block.Transformation.Adjoint());

    /// <summary>Each block with its size.</summary>
    public override string ToString() => BlockStructure.Sizes(Blocks.Map(block => block.IndexNames.Length));

    /// <summary>The error bars of <see cref="ToShell"/>, if those of the elements of the blocks are independent.</summary>
    internal Blocks<Gf<TMesh>> ErrorsInShell<TMesh>(Blocks<Gf<TMesh>> errors)
        where TMesh : IMesh
    {
        static Gf<TMesh> EachPart(Gf<TMesh> g, Func<double, double> function) =>
            new(g.Mesh, g.Rows, g.Columns, Array.ConvertAll(g.Data, z => new Complex(function(z.Real), function(z.Imaginary))));
        static Matrix Weights(Matrix t) => Matrix.Create(t.Rows, t.Columns, (i, a) => Math.Pow(t[i, a].Magnitude, 2));

        Blocks<Gf<TMesh>> variances = Summed(errors, (bars, t) => EachPart(bars, x => x * x).InBasis(Weights(t)));
        return variances.Map(variance => EachPart(variance, Math.Sqrt));
    }

    private Blocks<Gf<TMesh>> Summed<TMesh>(Blocks<Gf<TMesh>> blocks, Func<Gf<TMesh>, Matrix, Gf<TMesh>> widened)
        where TMesh : IMesh
    {
        Blocks<(string Spin, Gf<TMesh> Value)> parts = Blocks.Zip(blocks, (block, g) => (block.Spin, widened(g, block.Transformation)));
        TMesh mesh = blocks.Values[0].Mesh;
        Gf<TMesh> Whole(string spin, int size) =>
            parts
                .Values.Where(part => part.Spin == spin)
                .Aggregate(new Gf<TMesh>(mesh, size, size, new Complex[mesh.Size * size * size]), (sum, part) => sum + part.Value);
        return Typed.Blocks.Of(Spins.Select(spin => (spin.Name, Whole(spin.Name, spin.Value))));
    }
}
