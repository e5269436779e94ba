package io.gridgauge.cli.internal;

import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/**
 * Headless Chromium, which can reach nothing but loopback, at five and a half hours from UTC. A test that opens it is
 * skipped where it is absent.
 */
final class Browser implements AutoCloseable {
    /** Selenium warns of every Chromium that is newer than it. Held here, because a logger is only weakly kept. */
    private static final Logger SELENIUM_LOG = Logger.getLogger("org.openqa.selenium");

    private final ChromeDriver driver;

    Browser(String url) {
        SELENIUM_LOG.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(Programs.require("chromium"))
                .addArguments(
                        "--headless",
                        "--window-size=1500,950",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--disable-component-update",
                        "--disable-background-networking",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox"); // Chromium's sandbox refuses to start as root.
        }
        File chromedriver = new File(Programs.require("chromedriver"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(chromedriver)
                        .withEnvironment(Map.of("TZ", "Asia/Kolkata"))
                        .build(),
                options);
        driver.manage().timeouts().implicitlyWait(Duration.ofMinutes(1));
        open(url);
    }

    void open(String url) {
        driver.get(url);
    }

    /** Clicks where the element is on screen, as a person would. */
    void click(String selector) {
        new Actions(driver).click(driver.findElement(By.cssSelector(selector))).perform();
    }

    /** The text that is visible in the element. */
    String text(String selector) {
        return driver.findElement(By.cssSelector(selector)).getText();
    }

    String attribute(String selector, String name) {
        return driver.findElement(By.cssSelector(selector)).getDomAttribute(name);
    }

    long count(String selector) {
        return (Long) driver.executeScript("return document.querySelectorAll(arguments[0]).length", selector);
    }

    /** Script errors, failed requests and refusals by the content security policy. */
    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().equals(Level.SEVERE))
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
