namespace Gf.Typed;

/// <summary>The zeros of a scalar sum of poles, and what follows from them.</summary>
public static class ZerosOfPoles
{
    extension(Poles f)
    {
        /// <summary>The same function by its zeros and poles.</summary>
        /// <exception cref="InvalidOperationException">The sum is a matrix.</exception>
        public Rational ToRational()
        {
            Complex constant = f.Constant.Scalar;
            Complex[] positions = [.. f.Positions],
                residues = [.. f.Residues.Select(residue => residue.Scalar)];

            // (z - p) f has the same zeros and one pole fewer, and tends to the sum of the residues.
            while (constant == 0 && positions is [.. var others, var last])
            {
                Complex sum = residues.Aggregate(Complex.Add);
                constant = sum.Magnitude > 1e-15 * residues.Length * residues.Sum(Complex.Abs) ? sum : 0;
                (positions, residues) = (others, [.. others.Select((position, p) => residues[p] * (position - last))]);
            }
            return new(Zeros(positions, [.. residues.Select(residue => residue / constant)]), f.Positions, constant);
        }

        /// <summary>
        /// The h in f = m_1 / (z - h(z)), for an f that decays as m_1 / z. Of a free function it is the level and the bath; of an
        /// isolated atom, the level and the self-energy.
        /// </summary>
        public Poles Hybridization() =>
            f.ToRational() is { Degree: -1 } rational
                ? -rational.Amplitude * rational.Reciprocal().PartialFractions()
                : throw new InvalidOperationException("Only a function that decays as 1 / z has a hybridisation.");
    }

    /// <summary>The zeros of 1 + sum r / (z - p) are the eigenvalues of diag(p) - s s^T with s^2 = r, which is real symmetric for a causal sum.</summary>
    internal static Complex[] Zeros(Complex[] positions, Complex[] residues)
    {
        if (positions.Length == 0)
            return [];
        Complex[] s =
        [
            .. residues.Select(residue =>
                residue.Imaginary == 0 && residue.Real < 0 ? new(0, Math.Sqrt(-residue.Real)) : Complex.Sqrt(residue)
            ),
        ];
        Matrix matrix = Matrix.Diagonal(positions) - Matrix.Create(s.Length, s.Length, (i, j) => s[i] * s[j]);
        return matrix.ImaginaryPart().MaxNorm() == 0
            ? [.. HermitianEigen.Values(matrix.View).Select(zero => (Complex)zero)]
            : GeneralEigen.ValuesOf(matrix.View);
    }
}
