using System.Globalization;

namespace CpAgents.Examples;

/// <summary>Draws a run of <see cref="Crossing"/> as small pictures of the field, one for each tick in which a robot moves.</summary>
static class FilmStrip
{
    const int Columns = 80;

    public static void Write(TextWriter output, RunTrace trace)
    {
        List<Frame> frames = [];
        int right = 0, bottom = int.MaxValue, top = 0;
        for (int ticks = 0; ticks <= trace.Steps.Count; ticks++)
        {
            var frame = new Frame(ticks, trace.StateAfter(ticks));
            if (ticks > 0 && frame.HasSameCells(frames[^1])) continue;
            frames.Add(frame);
            for (int robot = 0; robot < 2; robot++)
            {
                right = Math.Max(right, frame.X[robot]);
                bottom = Math.Min(bottom, frame.Y[robot]);
                top = Math.Max(top, frame.Y[robot]);
            }
        }

        int width = Math.Max(13, (2 * right) + 3), perRow = Math.Max(1, Columns / width);
        for (int first = 0; first < frames.Count; first += perRow)
        {
            List<Frame> row = frames.GetRange(first, Math.Min(perRow, frames.Count - first));
            output.WriteLine();
            WriteLine(frame => frame.Ticks == 0 ? "start" : Text(frame.Ticks) + " ticks");
            for (int y = top; y >= bottom; y--) WriteLine(frame => frame.Row(y, right));
            WriteLine(frame => "A:" + frame.Levels[0] + " B:" + frame.Levels[1]);

            void WriteLine(Func<Frame, string> part)
            {
                string line = "   ";
                foreach (Frame frame in row) line += part(frame).PadRight(width);
                output.WriteLine(line.TrimEnd());
            }
        }

        output.WriteLine();
        output.WriteLine("   Under each picture: what is left in the batteries.");
    }

    static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

    sealed class Frame
    {
        public Frame(int ticks, IReadOnlyList<FieldValue> state)
        {
            Ticks = ticks;
            int cells = 0, batteries = 0;
            foreach (FieldValue value in state)
            {
                if (value.Agent.StartsWith("batteries", StringComparison.Ordinal)) Levels[batteries++] = value.Value.Text;
                if (value.Agent != "grid") continue;
                X[cells] = (int)value.Value.Items[0].Number!;
                Y[cells] = (int)value.Value.Items[1].Number!;
                cells++;
            }
        }

        public int Ticks { get; }

        public int[] X { get; } = new int[2];

        public int[] Y { get; } = new int[2];

        public string[] Levels { get; } = new string[2];

        public bool HasSameCells(Frame other) => X[0] == other.X[0] && Y[0] == other.Y[0] && X[1] == other.X[1] && Y[1] == other.Y[1];

        public string Row(int y, int right)
        {
            string row = "";
            for (int x = 0; x <= right; x++) row += X[0] == x && Y[0] == y ? "A " : X[1] == x && Y[1] == y ? "B " : ". ";
            return row;
        }
    }
}
