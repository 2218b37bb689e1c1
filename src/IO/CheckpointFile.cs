using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>A <see cref="Checkpoint"/> as an HDF5 file of its own. It is replaced in one step, so a run that is killed leaves a whole one.</summary>
public static class CheckpointFile
{
    internal const string Format = "GfCheckpoint";
    private const int Version = 1;

    /// <summary>The checkpoint.</summary>
    public static Fin<Checkpoint> Read(string file) => Archive.Reading(file, "/", root =>
        {
            if (root.TextAttribute("Format") != Format)
                throw new FileProblem("this is no checkpoint of an iteration. Choose another name.");
            if (root.NumberAttribute("version") is var version and not Version)
                throw new FileProblem(
                    Invariant($"the checkpoint has version {version}, and this release reads version {Version}. Use a newer release.")
                );
            Hdf5Node steps = root["steps"];
            return new Checkpoint(
                root["calculation"].Text(),
                root["fingerprint"].Number(),
                [
                    .. steps
                        .Links.Select((_, i) => steps[Invariant($"{i}")])
                        .Select(step => new Checkpoint.Step(
                            [.. step["next"].Numbers()],
                            [.. step["error"].Numbers()],
                            [.. step.Find("memo")?.Numbers() ?? []]
                        )),
                ]
            );
        });

    /// <summary>Writes a checkpoint. Only another checkpoint is replaced.</summary>
    public static Fin<Unit> Write(string file, Checkpoint checkpoint) => FileProblem.Writing(file, () =>
        {
            if (File.Exists(file) && !Archive.Reading(file, "/", root => root.TextAttribute("Format") == Format).IfFail(false))
                throw new FileProblem("this file is no checkpoint, and would be lost. Choose another name.");
            Hdf5Tree tree = new Hdf5Tree().Attribute("Format", Format).Attribute("version", Version);
            tree.Scalar("calculation", checkpoint.Calculation).Scalar("fingerprint", checkpoint.Fingerprint).Group("steps");
            foreach ((int i, Checkpoint.Step step) in checkpoint.Steps.Index())
            {
                Hdf5Tree group = tree.Group(Invariant($"steps/{i}"))
                    .Array("next", step.Next.ToArray())
                    .Array("error", step.Error.ToArray());
                if (!step.Memo.IsEmpty)
                    group.Array("memo", step.Memo.ToArray());
            }
            AtomicFile.Write(file, tree.Write);
            return Unit.Default;
        });
}
