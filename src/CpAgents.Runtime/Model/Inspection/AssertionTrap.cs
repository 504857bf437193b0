using System.Diagnostics;

namespace CpAgents.Engine.Model;

/// <summary>
/// Makes a failed <see cref="Debug.Assert(bool)"/> in a model throw, so that it becomes a fault with a trace. Left to itself, it ends
/// the process. An assertion that fails outside the engine goes on to the other listeners.
/// </summary>
sealed class AssertionTrap : TraceListener
{
    static readonly AssertionTrap Instance = new();

    public override bool IsThreadSafe => true;

    public static void Install()
    {
        lock (Instance)
        {
            if (!Trace.Listeners.Contains(Instance)) Trace.Listeners.Insert(0, Instance);
        }
    }

    public override void Fail(string? message, string? detailMessage)
    {
        if (!IsCalledByEngine()) return;
        string text = $"{message} {detailMessage}".Trim();
        throw new AssertionException(text.Length == 0 ? "An assertion failed" : text);
    }

    public override void Write(string? message) { }

    public override void WriteLine(string? message) { }

    static bool IsCalledByEngine()
    {
        foreach (StackFrame frame in new StackTrace().GetFrames())
        {
            string? type = DiagnosticMethodInfo.Create(frame)?.DeclaringTypeName;
            if (type is null || type == typeof(AssertionTrap).FullName) continue;
            if (type.StartsWith("CpAgents.Engine.", StringComparison.Ordinal)) return true;
        }

        return false;
    }

    sealed class AssertionException(string message) : Exception(message);
}
