namespace CpAgents.Examples;

/// <summary><c>demo NAME</c>: the examples that call the library from code, and not through the command line.</summary>
public static class DemoMenu
{
    static readonly (string Name, string Summary, Action<TextWriter> Run)[] Demos =
    [
        ("study", "The paper's two robots, without and with a protocol.", PaperStudy.Run),
        ("preferences", "Best K under a partial order, and a product that breaks a law.", PreferencesDemo.Run),
        ("sorting", "Robots sort themselves through one swap protocol for each pair.", SortingDemo.Run),
        ("sampling", "Safe samples of an unsafe battery, and the periods that are safe.", SamplingDemo.Run),
        ("sweep", "The smallest battery that will do.", SweepDemo.Run),
        ("algebra", "Products, productivity, the laws of a signature, and division.", AlgebraDemo.Run),
        ("composition", "A system against the product of its agents; replacing a battery.", CompositionDemo.Run),
    ];

    /// <summary>Runs the demo that the arguments name, or lists them all, and gives the exit code.</summary>
    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        if (args is [] or ["--help" or "-h"])
        {
            output.WriteLine("Usage: demo NAME");
            foreach ((string name, string summary, _) in Demos) output.WriteLine($"  {name,-13}{summary}");
            return 0;
        }

        string typed = string.Join(' ', args);
        if (Array.Find(Demos, demo => demo.Name.Equals(typed, StringComparison.OrdinalIgnoreCase)).Run is not { } run)
        {
            error.WriteLine($"error: There is no such demo. The demos are: {string.Join(", ", Demos.Select(demo => demo.Name))}.");
            return 2;
        }

        run(output);
        return 0;
    }
}
