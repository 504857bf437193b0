using System.Globalization;
using CpAgents.Examples;
using CpAgents.Examples.Consensus;
using Microsoft.Playwright;

namespace CpAgents.Cli.Tests.Browser;

public class ReportTests(Chromium chromium) : IClassFixture<Chromium>
{
    static readonly ModelInfo Crossing = ModelInfo.Of<Crossing>(), Ladder = ModelInfo.Of<Ladder>();

    [BrowserFact]
    public async Task EveryStateOfATraceIsShownAsTheLibraryHasIt()
    {
        (CheckResult result, Action<Stream> write) = Check(Crossing);
        await using Viewer report = await chromium.Open(write);
        Assert.Equal(result.Properties.Select(property => property.Name), await report.Texts(".verdict b"));
        Assert.Equal(["holds", "violated", "holds", "violated"], await report.Texts(".verdict .badge"));
        Assert.Equal("BothEmpty", await report.Text(".verdict[aria-current=true] b"));

        RunTrace trace = result["BothEmpty"].Trace!;
        for (int done = 1; done <= trace.Steps.Count; done++)
        {
            Assert.Equal(done, await report.Press("ArrowRight"));
            string[][] shown = await report.Page.EvaluateAsync<string[][]>(
                "all => all.map(s => [...document.querySelectorAll(s)].map(n => n.textContent))",
                (string[])[".owner:not([data-agent='']) .field b", ".owner:not([data-agent='']) .changed",
                    ".now .action > text", "#why .good"]);
            TraceStep step = trace.Steps[done - 1];
            Assert.Equal(trace.StateAfter(done).Select(value => value.Value.ToString()), shown[0]);
            Assert.Equal(step.Changes.Select(change => $"{change.Field}{change.Before} → {change.After}"), shown[1]);
            Assert.Equal(step.Actions.Select(action => action.ToString().Split(' ', 2)[1]), shown[2]);
            Assert.Equal(done < trace.Steps.Count ? trace.Steps[done].Actions.Count : 0, shown[3].Length);
        }

        Assert.Contains("BothEmptyfalse → true", await report.Texts(".changed"));
    }

    [BrowserFact]
    public async Task AMessageIsAnArrowFromItsSenderToItsReceiver()
    {
        (_, Action<Stream> write) = Check(ModelInfo.Of<Paxos>());
        await using Viewer report = await chromium.Open(write);
        Assert.Equal(1, await report.Press("ArrowRight"));
        string title = Assert.Single(await report.Texts(".now .message > title"));
        Assert.Matches(@"^clients\[\d\] to servers\[\d\]: Write\(\d\), delivered by network$", title);
        Assert.Equal(1, await report.Count(".now .message .head"));
    }

    [BrowserFact]
    public async Task KeysAndClicksMoveThePlayerAndALassoGoesRound()
    {
        (CheckResult result, Action<Stream> write) = Check(Crossing);
        await using Viewer report = await chromium.Open(write);
        int end = result["BothEmpty"].Trace!.Steps.Count;
        Assert.Equal(0, await report.Press("ArrowLeft"));
        Assert.Equal(9, await report.Press("Shift+ArrowRight", "ArrowLeft"));
        Assert.Equal(end, await report.Press("End", "ArrowRight"));
        Assert.Equal(0, await report.Press("Home", "c"));
        Assert.Equal(0, await report.Count(".field:visible"));
        await report.Click(".tick[data-position='3']");
        Assert.Equal(3, await report.Press());

        RunTrace lasso = result["WillSwap"].Trace!;
        Assert.Equal(lasso.LoopStart, await report.Press("n", "n", "l"));
        Assert.Contains("forever", await report.Text("#story"), StringComparison.Ordinal);
        Assert.Equal(lasso.LoopStart + 1, await report.Press("End", "ArrowRight"));

        await report.Page.GotoAsync(report.Address + "#CanSwap/5");
        await report.Page.Locator("#position:has-text('after 5 of')").WaitForAsync();
        Assert.StartsWith("CanSwap", await report.Text("#story"), StringComparison.Ordinal);
    }

    [BrowserFact]
    public async Task TheRobotsPlayAsAnAnimationThatEndsWhereTheyStand()
    {
        await using Viewer report = await chromium.Open(Check(Crossing).Write);
        await report.Click("button.verdict:has-text('CanSwap')");
        Task<string[]> Places() =>
            report.Page.Locator(".shape.circle").EvaluateAllAsync<string[]>("all => all.map(robot => robot.style.transform)");
        string[] before = await Places();
        Assert.Equal(2, before.Distinct().Count());

        await report.Page.SelectOptionAsync("#speed", "100");
        await report.Press("Space");
        await report.Page.Locator("#play[aria-pressed=false]").WaitForAsync();
        Assert.Equal(before.Reverse(), await Places());
    }

    [BrowserFact]
    public async Task ADeadlockIsExplainedBesideCoverageAndPlots()
    {
        await using Viewer report = await chromium.Open(Check(Ladder).Write);
        Assert.Equal(["taken", "refused"], await report.Texts("#why .badge"));
        await report.Press("End");
        Assert.Equal(["refused", "refused"], await report.Texts("#why .badge"));
        Assert.Matches(@"climber.*the top.*Models\.cs:\d+", await report.Text("#why tbody tr:first-child"));
        Assert.Equal(["climber.Leap(Jump)"], await report.Texts("#coverage li"));
        Assert.Equal(["Half", "Climber.Height", "Climber.Pair.Low", "Climber.Pair.High"], await report.Texts(".plot h3"));
        Assert.Equal(["Half = 1.5", "climber = 3", "climber = 3", "climber = 0.75"], await report.Texts(".legend span"));
        await report.Press("ArrowLeft");
        Assert.Equal("climber = none", (await report.Texts(".legend span"))[3]);
    }

    [BrowserFact]
    public async Task TheWiringAndTheCompTableNameWhatMeets()
    {
        await using Viewer report = await chromium.Open(Check(ModelInfo.Of<Warehouse>()).Write);
        Assert.Equal(4, await report.Count("#wiring svg path"));
        Assert.Matches(@"Move\s+batteries\[0\]\.Drain\s+floor\.Carry", await report.Text("#wiring tbody tr:first-child"));
        Assert.Equal(["", "yes", "yes", "yes", "if ShareTheCircuit"], await report.Texts("#comp td"));
    }

    [BrowserFact]
    public async Task AModelsTextStaysText()
    {
        const string Text = "</script><b id=x>&amp;<!-- \"'{{script}} ü";
        await using Viewer report = await chromium.Open(Check(Ladder, ("text", Text)).Write);
        await report.Press("End");
        Assert.Equal(0, await report.Count("#x"));
        foreach (string place in (string[])["#title", "#why", "#pictures"])
            Assert.Contains(Text, (await report.Texts(place))[0], StringComparison.Ordinal);
    }

    [BrowserFact]
    public async Task AFaultInTheModelOrItsDrawingIsShownWithItsTrace()
    {
        await using Viewer report = await chromium.Open(Check(Ladder, ("slips", "true")).Write);
        Assert.Contains("InvalidOperationException", await report.Text("#notes"), StringComparison.Ordinal);
        Assert.Contains("climber.Draw threw ArgumentException", await report.Text("#pictures"), StringComparison.Ordinal);
        Assert.Equal(3, await report.Press("End"));
        Assert.DoesNotContain("holds", await report.Texts(".verdict .badge"));
    }

    [BrowserFact]
    public async Task AnUnfinishedSearchSaysSoAndHasNoPlayer()
    {
        ModelBinding model = ModelBinding.Bind(Ladder, []);
        CheckResult result = Checker.Check(model.Factory, new() { MaxDepth = 1 });
        await using Viewer report = await chromium.Open(file => HtmlReport.Write(file, result, model));
        await report.Press("ArrowRight", "Space");
        Assert.Equal(["inconclusive", "inconclusive"], await report.Texts(".verdict .badge"));
        Assert.Equal(result.StopMessage, await report.Text("#notes"));
        Assert.False(await report.Page.Locator("#player").IsVisibleAsync());
    }

    [BrowserFact]
    public async Task ASimulationPlaysItsRunAndClaimsNothing()
    {
        ModelBinding model = ModelBinding.Bind(Ladder, [("top", "50")]);
        SimulationResult result = Simulator.Run(model.Factory, new() { Ticks = 20 });
        await using Viewer report = await chromium.Open(file => HtmlReport.Write(file, result, model));
        Assert.Equal(["20 ticks", "inconclusive", "inconclusive"], await report.Texts(".verdict .badge"));
        Assert.Equal(20, await report.Press("End"));
        Assert.Equal(["Half", "10", "", "10", "10", "10"], await report.Texts("#tables td"));
    }

    [BrowserFact]
    public async Task TenThousandTicksMakeNoMoreElementsThanAScreenful()
    {
        await using Viewer report = await chromium.Open(Check(Ladder, ("top", "10000")).Write);
        Assert.Equal(9999, await report.Press("End", "ArrowLeft"));
        Assert.Equal("after 9,999 of 10,000 ticks", await report.Text("#position"));
        Assert.Contains("Height9998 → 9999", await report.Texts(".changed"));
        Assert.Equal(["9998"], await report.Texts(".now > text"));
        Assert.True(await report.Page.Locator(".now .pill").EvaluateAsync<bool>(
            "pill => { const box = pill.getBoundingClientRect(); "
            + "return pill.parentNode.contains(document.elementFromPoint(box.x + 9, box.y + 9)); }"));
        Assert.InRange(await report.Count("*"), 100, 1000);
        Assert.InRange(
            await report.Page.Locator(".curves path").First.EvaluateAsync<int>("path => path.getAttribute('d').length"), 100, 20_000);
    }

    [BrowserFact]
    public async Task ThePageFitsWideAndNarrowScreensInLightAndDark()
    {
        await using Viewer report = await chromium.Open(Check(Crossing).Write);
        Task<string> Background() => report.Page.EvaluateAsync<string>("getComputedStyle(document.body).backgroundColor");
        string light = await Background();
        await report.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        Assert.NotEqual(light, await Background());
        await report.Click("#theme");
        Assert.Equal(light, await Background());

        foreach (int width in (int[])[1900, 900, 360])
        {
            await report.Page.SetViewportSizeAsync(width, 800);
            Assert.InRange(await report.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, width);
        }
    }

    [Fact]
    public void TheReportIsTheSameInEveryCulture()
    {
        Action<Stream> write = Check(Ladder).Write;
        byte[] In(string culture)
        {
            CultureInfo.CurrentCulture = new(culture);
            using var page = new MemoryStream();
            write(page);
            return page.ToArray();
        }

        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            Assert.All(["sv-SE", "tr-TR"], culture => Assert.Equal(In(""), In(culture)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    static (CheckResult Result, Action<Stream> Write) Check(ModelInfo info, params (string, string)[] settings)
    {
        ModelBinding model = ModelBinding.Bind(info, settings);
        CheckResult result = Checker.Check(model.Factory, new() { Threads = 1 });
        return (result, file => HtmlReport.Write(file, result, model));
    }
}
