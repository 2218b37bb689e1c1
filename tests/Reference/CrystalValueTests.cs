using System.Text.Json.Nodes;
using Gf.Typed.Gw;
using Gf.Typed.IO;
using Gf.Typed.Molecules;

namespace Gf.Typed.Tests;

public sealed class CrystalValueTests
{
    private const double Ev = MeanField.HartreeInEv;

    [Theory]
    [InlineData("diamond-222")]
    [InlineData("diamond-311")]
    [InlineData("hydrogen-311")]
    [InlineData("shifted")]
    public void TheEnergiesOfPyScfAreMet(string name)
    {
        var g0 = new CrystalPropagator(CrystalFile.Read(Places.Crystal(name)).ThrowIfFail());
        foreach (JsonNode test in JsonNode.Parse(File.ReadAllText(Places.Data($"crystals/{name}.json")))!["cases"].Each(test => test))
        {
            GwMethod method = (string)test["input"]!["method"]! == "g0w0" ? new G0W0() : new QsGw();
            CrystalGwSolution result = method
                .Solve((bool)test["input"]!["finiteSize"]! ? g0 : g0 with { FiniteSize = FiniteSize.None })
                .ThrowIfFail();
            foreach (JsonNode right in test["expected"].Each(state => state))
                Near.Equal(
                    right["energyEv"].Real(),
                    EnergyOf(result, (int)right["k"]!, (int)right["orbital"]!, (int)right["spin"]!),
                    test["toleranceEv"].Real()
                );
        }
    }

    /// <summary>
    /// Without broadening, against NumPy: the complex RPA of each transfer, and the eigenvalues of the level coupled to all poles. The metal is a
    /// chain of hydrogen with Fermi smearing. The state of diamond lies among poles, where PySCF's Pade approximant gives 29.257.
    /// </summary>
    [Theory]
    [InlineData("diamond-311", 1, 4, 29.235184523018017)]
    [InlineData("metal", 1, 0, -8.12251091472866)]
    [InlineData("metal", 1, 1, 2.246537014092673)]
    public void TheSharpRootsAreThoseOfADenseCalculation(string name, int k, int band, double energy)
    {
        var g0 = new CrystalPropagator(CrystalFile.Read(Places.Crystal(name)).ThrowIfFail()) { FiniteSize = FiniteSize.None };
        foreach (FrequencyTreatment frequency in (FrequencyTreatment[])[new ExactFrequency(), new ImaginaryAxis()])
            Near.Equal(
                energy,
                EnergyOf(
                    new G0W0
                    {
                        Frequency = frequency,
                        Equation = new() { Eta = 0 },
                    }
                        .Solve(g0)
                        .ThrowIfFail(),
                    k,
                    band
                ),
                1e-3
            );
    }

    [CorpusTheory]
    [InlineData("7440-59-7")]
    [InlineData("1333-74-0")]
    [InlineData("7732-18-5")]
    [Trait("Speed", "Slow")]
    public void FullSelfConsistencyGivesTheLevelsOfGw100(string number)
    {
        Propagator g0 = XyzFile
            .Read(Places.Corpus($"gw100/{number}.xyz"))
            .ThrowIfFail()
            .Field(Functional.Pbe, "def2-tzvpp")
            .Start("def2-tzvpp");
        Near.Equal(
            JsonNode.Parse(File.ReadAllText(Places.Corpus("gw100/homo.json")))!["molecules"]![number]!["scgw-def2-tzvpp"].Real(),
            new ScGw(300).Solve(g0).ThrowIfFail().Quasiparticles().Last(state => state.Occupied).Energy * Ev,
            0.01
        );
    }

    [H5pyFact]
    public void ADamagedArchiveIsRefusedByNameAndACompressedOneReads()
    {
        using var folder = new TemporaryFolder();
        (string Change, string Words)[] faults =
        [
            ("del f['fitting/2/1']", "the block 2/1 is missing"),
            ("del f['fitting/1']", "the block 1/0 is missing"),
            ("f.attrs['version'] = 2", "version 2"),
            ("f['kpoints'][2, 0] = 0.9", "no whole uniform mesh"),
            ("f['kpoints'][2] = f['kpoints'][1]", "no whole uniform mesh"),
            ("put('fitting/2/0', f['fitting/2/0'][1:])", "/fitting/2/0: the shape"),
            ("f['occupations'][...] *= 2", "from 0 to 1"),
            ("f['orbitals'][...] = f['orbitals'][()].swapaxes(2, 3)", "not orthonormal"),
            ("f['vxc'][...] = 0", "miss diagonalising"),
            ("f['hcore'][0, 0, 0] = numpy.nan", "NaN"),
            ("del f['gradient']", "'gradient' is missing"),
        ];
        IEnumerable<string> changes = faults
            .Select(fault => fault.Change)
            .Append("put('fitting/1/0', f['fitting/1/0'][()], compression='gzip')");
        H5pyFactAttribute.Run(
            "import shutil\ndef put(name, data, **how):\n del f[name]\n f.create_dataset(name, data=data, **how)\n"
                + string.Concat(
                    changes.Select(
                        (change, i) =>
                            $"f = h5py.File(shutil.copyfile('{Places.Crystal("shifted")}', '{folder[$"{i}.h5"]}'), 'a')\n{change}\nf.close()\n"
                    )
                )
        );
        Assert.All(faults, (fault, i) => CrystalFile.Read(folder[$"{i}.h5"]).Fails(Cause.Unreadable, fault.Words));
        static double? Gap(string file) =>
            CrystalFile.Read(file).Bind(field => new G0W0().Solve(new CrystalPropagator(field))).ThrowIfFail().Gap;
        Assert.Equal(Gap(Places.Crystal("shifted")), Gap(folder[$"{faults.Length}.h5"]));
    }

    private static double EnergyOf(CrystalGwSolution result, int k, int band, int spin = 0) =>
        result.States.Single(state => (state.Spin, state.K, state.Orbital) == (spin, k, band)).Energy * Ev;
}
