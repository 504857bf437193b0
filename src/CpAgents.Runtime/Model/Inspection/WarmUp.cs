using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CpAgents.Engine.Model;

/// <summary>
/// The first inspection in a process spends most of its time loading its own code. A program that has other things to do first, such as
/// parsing its arguments, lets an idle core do that loading.
/// </summary>
static class WarmUp
{
    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Code that is trimmed away cannot run.")]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Under native AOT there is no IL, so nothing is inspected.")]
    public static void Start()
    {
        if (Environment.ProcessorCount > 1 && TypeFields.AreVisible) new Thread(ReadSomeCode) { IsBackground = true }.Start();
    }

    [RequiresUnreferencedCode(ClosedWorld.NeedsReflection)]
    [RequiresDynamicCode(ClosedWorld.NeedsReflection)]
    static void ReadSomeCode()
    {
        // Any methods will do, and these have a variety of instructions and calls.
        const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly;
        var uses = new UseGraph();
        foreach (MethodInfo method in typeof(ClosedWorld).GetMethods(Own)) uses.Add(MethodReader.EffectsOf(method));
        uses.Propagate();
    }
}
