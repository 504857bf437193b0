using System.CommandLine;
using System.Runtime.InteropServices;

namespace CpAgents.Cli;

/// <summary>The flags of <c>check</c> for symmetry, disk and checkpoints.</summary>
sealed class ScalingFlags(Terminal terminal) : ICheckFlags
{
    const PosixSignal FileTooLarge = (PosixSignal)25;

    static PosixSignalRegistration? sizeLimit;

    Flag symmetry = null!, spill = null!, checkpoint = null!, every = null!, resume = null!, sameCode = null!;

    public void AddTo(Command command)
    {
        symmetry = new(command, "--symmetry", null, "Keep one of the states that differ only by a swap of interchangeable agents.");
        spill = new(command, "--spill", "DIR", "Go on with states on disk when they outgrow --memory.");
        checkpoint = new(command, "--checkpoint", "DIR", "Keep a checkpoint: now and then, on Ctrl-C, at a limit and at the end.");
        every = new(command, "--checkpoint-every", "TIME", "How often to write it. The default is 10m.");
        resume = new(command, "--resume", null, "Go on from the checkpoint in the directory of --checkpoint.");
        sameCode = new(command, "--assume-same-code", null,
            "Resume although the model was built anew. You vouch that it does what it did.");
    }

    public CheckOptions Apply(ParseResult parsed, ModelBinding model, CheckOptions options)
    {
        Needs(parsed, every, checkpoint, " DIR");
        Needs(parsed, resume, checkpoint, " DIR");
        Needs(parsed, sameCode, resume, "");
        string? directory = checkpoint.Text(parsed);
        if (resume.IsIn(parsed) && !File.Exists(Path.Combine(directory!, Checkpointer.HeadName)))
            terminal.Note($"There is no checkpoint in {directory} yet, so the search starts from the beginning.");

        // A file that reaches the size allowed to the process is to fail its write, and not to end the process.
        if ((directory is not null || spill.IsIn(parsed)) && !OperatingSystem.IsWindows())
            sizeLimit ??= PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
        return options with
        {
            Symmetry = symmetry.IsIn(parsed),
            SpillDirectory = spill.Text(parsed),
            CheckpointDirectory = directory,
            CheckpointEvery = every.Duration(parsed),
            Resume = resume.IsIn(parsed),
            AssumeSameCode = sameCode.IsIn(parsed),
            Arguments = directory is null
                ? options.Arguments : [.. model.Parameters.Select(parameter => (parameter.Name, parameter.Value))],
        };
    }

    static void Needs(ParseResult parsed, Flag flag, Flag needed, string value)
    {
        if (flag.IsIn(parsed) && !needed.IsIn(parsed)) throw new ArgumentException($"{flag.Name} needs {needed.Name}{value}.");
    }
}

sealed partial class App
{
    partial void AddScaling() => CheckExtensions.Add(app => new ScalingFlags(app.Terminal));
}
